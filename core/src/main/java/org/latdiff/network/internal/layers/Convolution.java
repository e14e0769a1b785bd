package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.kernel.internal.Rows;

/** A convolution without bias. Each site's patch is gathered, and then meets a matrix. */
public final class Convolution {
  private final Stencil stencil;
  private final int inBlock;
  private final int outBlock;
  private final List<Dense> matrices = new ArrayList<>();
  private final Rows patches;
  private final Rows output;
  private final Rows inputGradient;
  private Rows input = new Rows(0);

  public Convolution(
      Parameters parameters, String name, Stencil stencil, int inputs, int outputs, double gain) {
    this.stencil = stencil;
    this.inBlock = inputs * LANES;
    this.outBlock = outputs * LANES;
    int taps = stencil.taps()[0].length;

    for (int c = 0; c < stencil.classes().length; c++) {
      String suffix = stencil.classes().length == 1 ? ".weight" : ".weight" + c;
      matrices.add(new Dense(parameters, name + suffix, taps * inputs, outputs, gain));
    }
    boolean training = parameters.isTraining();
    this.patches = new Rows(taps * inBlock);
    this.output = new Rows(stencil.taps().length * outBlock);
    this.inputGradient = new Rows(training ? stencil.inputSites() * inBlock : 0);
  }

  /** Returns its own array. Being linear, this is also the tangent. */
  public Rows forward(Rows in) {
    input = in;
    for (int c = 0; c < matrices.size(); c++) {
      for (int site : stencil.classes()[c]) {
        gather(site);
        matrices.get(c).forward(patches, 0, output, site * outBlock);
      }
    }
    return output;
  }

  private void gather(int site) {
    int to = 0;
    for (int source : stencil.taps()[site]) {
      if (source < 0) {
        patches.fill(to, to + inBlock, 0);
      } else {
        KERNEL.copy(input, source * inBlock, patches, to, inBlock);
      }
      to += inBlock;
    }
  }

  /** Adds to the gradient of the weights, and returns that of the input in its own array. */
  public Rows backward(Rows outGradient) {
    inputGradient.fill(0);
    for (int c = 0; c < matrices.size(); c++) {
      for (int site : stencil.classes()[c]) {
        gather(site);
        matrices.get(c).accumulate(outGradient, site * outBlock, patches, 0);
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
