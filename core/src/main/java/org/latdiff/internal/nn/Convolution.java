package org.latdiff.internal.nn;

import java.util.ArrayList;
import java.util.Arrays;
import static org.latdiff.internal.kernel.Kernels.KERNEL;
import static org.latdiff.internal.kernel.Kernel.LANES;
import java.util.List;

/** A convolution without bias. Each site's patch is gathered, and then meets a matrix. */
final class Convolution {
  /** Patches gathered at once for the gradient of the weights. */
  private static final int CHUNK = 8;

  private final Stencil stencil;
  private final int inBlock;
  private final int outBlock;
  private final int patchLength;
  private final List<Dense> matrices = new ArrayList<>();
  private final float[] patches;
  private final float[] chunkGradient;
  private final float[] output;
  private final float[] inputGradient;
  private float[] input = {};

  Convolution(Parameters parameters, String name, Stencil stencil, int inputs, int outputs, double gain) {
    this.stencil = stencil;
    this.inBlock = inputs * LANES;
    this.outBlock = outputs * LANES;
    int taps = stencil.taps()[0].length;
    this.patchLength = taps * inBlock;
    for (int c = 0; c < stencil.classes().length; c++) {
      String suffix = stencil.classes().length == 1 ? ".weight" : ".weight" + c;
      matrices.add(parameters.dense(name + suffix, taps * inputs, outputs, gain));
    }
    boolean training = parameters.isTraining();
    this.patches = new float[(training ? CHUNK : 1) * patchLength];
    this.chunkGradient = new float[training ? CHUNK * outBlock : 0];
    this.output = new float[stencil.taps().length * outBlock];
    this.inputGradient = new float[training ? stencil.inputSites() * inBlock : 0];
  }

  /** Returns its own array. Being linear, this is also the tangent. */
  float[] forward(float[] in) {
    input = in;
    for (int c = 0; c < matrices.size(); c++) {
      for (int site : stencil.classes()[c]) {
        gather(site, 0);
        matrices.get(c).forward(patches, 0, output, site * outBlock);
      }
    }
    return output;
  }

  private void gather(int site, int at) {
    int to = at;
    for (int source : stencil.taps()[site]) {
      if (source < 0) {
        Arrays.fill(patches, to, to + inBlock, 0);
      } else {
        System.arraycopy(input, source * inBlock, patches, to, inBlock);
      }
      to += inBlock;
    }
  }

  /** Adds to the gradient of the weights, and returns that of the input in its own array. */
  float[] backward(float[] outGradient) {
    Arrays.fill(inputGradient, 0);
    for (int c = 0; c < matrices.size(); c++) {
      int[] sites = stencil.classes()[c];
      for (int first = 0; first < sites.length; first += CHUNK) {
        int count = Math.min(CHUNK, sites.length - first);
        for (int i = 0; i < count; i++) {
          gather(sites[first + i], i * patchLength);
          System.arraycopy(outGradient, sites[first + i] * outBlock, chunkGradient, i * outBlock, outBlock);
        }
        matrices.get(c).accumulate(chunkGradient, patches, count);
      }
      for (int site : sites) {
        matrices.get(c).backward(outGradient, site * outBlock, patches, 0);
        scatter(site);
      }
    }
    return inputGradient;
  }

  private void scatter(int site) {
    int from = 0;
    for (int source : stencil.taps()[site]) {
      if (source >= 0) {
        int to = source * inBlock;
        KERNEL.add(inputGradient, to, patches, from, inputGradient, to, inBlock);
      }
      from += inBlock;
    }
  }
}
