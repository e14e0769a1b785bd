package org.latdiff.internal.nn;

import static org.latdiff.internal.kernel.Kernel.LANES;
import static org.latdiff.internal.kernel.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.lattice.Lattice;

/**
 * Residual layers that each mix a site's channels with the sum of its neighbours'. Nothing in it
 * knows a position, a direction or the volume, so it commutes with every translation, rotation and
 * reflection, and one set of weights runs on any lattice of the same dimension.
 */
public final class LocalNetwork implements Network {
  private static final int TIME_FUNCTIONS = 12;

  private final int volume;
  private final int block;
  private final Features.Local features;
  private final TimeBasis basis = TimeBasis.chebyshev(TIME_FUNCTIONS);
  private final SiteLayer entry;
  private final List<SiteLayer> layers = new ArrayList<>();
  private final Readout readout;
  private final LightCone cone;
  private final Neighbours ownRows;
  private final Neighbours nearRows;
  private final float[] featureRows;

  /**
   * The state before each layer and after the last. A site holds two blocks: its own channels, then
   * the sum of its neighbours'. Only training needs them all; otherwise two arrays take turns.
   */
  private final float[][] states;

  private final float[] stateGradient;

  /** A workspace on this lattice, whose matrices join the given parameters. */
  public LocalNetwork(
      Parameters parameters, Lattice lattice, Features.Local features, int width, int depth) {
    this.volume = lattice.volume();
    this.block = width * LANES;
    this.features = features;
    this.entry = new SiteLayer(parameters, "entry", basis, Activation.Kind.SILU, features.count(), width, volume);
    for (int k = 0; k < depth; k++) {
      layers.add(new SiteLayer(parameters, "layer" + k, basis, Activation.Kind.SILU, 2 * width, width, volume));
    }
    this.readout = new Readout(parameters, basis, width);
    this.cone = new LightCone(lattice, features, entry, layers, readout, block);
    this.ownRows = new Neighbours(lattice, 2 * block, 0);
    this.nearRows = new Neighbours(lattice, 2 * block, block);
    this.featureRows = new float[volume * features.count() * LANES];
    this.states = new float[depth + 1][];
    for (int k = 0; k <= depth; k++) {
      states[k] = parameters.isTraining() || k < 2 ? new float[volume * 2 * block] : states[k - 2];
    }
    this.stateGradient = new float[parameters.isTraining() ? volume * block : 0];
  }

  @Override
  public void forward(float[] input, double[] times, float[] output) {
    basis.update(times);
    features.forward(input, featureRows);
    entry.begin();
    for (int site = 0; site < volume; site++) {
      entry.forward(
          site, featureRows, site * features.count() * LANES, states[0], site * 2 * block);
    }
    for (int k = 0; k < layers.size(); k++) {
      layers.get(k).begin();
      for (int site = 0; site < volume; site++) {
        forward(layers.get(k), site, states[k], states[k + 1]);
      }
    }
    readout.begin();
    readOut(output);
  }

  private void forward(SiteLayer layer, int site, float[] in, float[] out) {
    int at = site * 2 * block;
    ownRows.sum(site, in, in, at + block, block);
    layer.forward(site, in, at, out, at);
    KERNEL.add(in, at, out, at, out, at, block);
  }

  private void readOut(float[] output) {
    for (int site = 0; site < volume; site++) {
      readout.forward(states[layers.size()], site * 2 * block, output, site * LANES);
    }
  }

  @Override
  public void tangent(float[] inputTangent, float[] outputTangent) {
    features.tangent(inputTangent, featureRows);
    for (int site = 0; site < volume; site++) {
      entry.tangent(
          site, featureRows, site * features.count() * LANES, states[0], site * 2 * block);
    }
    for (int k = 0; k < layers.size(); k++) {
      for (int site = 0; site < volume; site++) {
        int at = site * 2 * block;
        ownRows.sum(site, states[k], states[k], at + block, block);
        layers.get(k).residualTangent(site, states[k], at, states[k + 1], at);
      }
    }
    readOut(outputTangent);
  }

  @Override
  public void backward(float[] outputGradient) {
    float[] last = states[layers.size()];
    for (int site = 0; site < volume; site++) {
      readout.backward(
          outputGradient, site * LANES, last, site * 2 * block, stateGradient, site * block);
    }
    readout.finishBackward();
    for (int k = layers.size() - 1; k >= 0; k--) {
      backward(layers.get(k), states[k]);
    }
    entry.backward(stateGradient, featureRows);
  }

  /** Once its weights have their gradient, a layer's input makes room for its own gradient. */
  private void backward(SiteLayer layer, float[] in) {
    layer.backward(stateGradient, in);
    for (int site = 0; site < volume; site++) {
      layer.inputGradient(site, in, site * 2 * block);
    }
    for (int site = 0; site < volume; site++) {
      int own = site * 2 * block;
      int at = site * block;
      KERNEL.add(stateGradient, at, in, own, stateGradient, at, block);
      nearRows.sum(site, in, in, own, block);
      KERNEL.add(stateGradient, at, in, own, stateGradient, at, block);
    }
  }

  /**
   * For each lane, the exact sum over sites of the output's response to the features' seed at that
   * site. With a unit seed this is the trace of the Jacobian.
   */
  public void trace(double[] out) {
    cone.trace(out);
  }
}
