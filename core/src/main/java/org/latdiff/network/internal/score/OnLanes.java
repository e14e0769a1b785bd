package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.lanes.LocalNetwork;
import org.latdiff.network.internal.lanes.Network;

/** Carries a batch between the solver's layout, sample by sample, and the engine's lanes. */
final class OnLanes implements ScoreNetwork {
  /** This many sites of a batch stay in the first cache. */
  private static final int BLOCK = 64;

  private final Network network;
  private final int outputChannels;
  private final Rows input;
  private final Rows output;

  /** For a network with one channel in, and this many out. */
  OnLanes(Network network, int volume, int outputChannels) {
    this.network = network;
    this.outputChannels = outputChannels;
    this.input = new Rows(volume * LANES);
    this.output = new Rows(volume * outputChannels * LANES);
  }

  @Override
  public int batch() {
    return LANES;
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out) {
    pack(1, x, input, 1);
    network.forward(input, times, output);
    unpack(1, output, out, outputChannels);
  }

  @Override
  public void expectTangents(boolean expected) {
    network.expectTangents(expected);
  }

  @Override
  public void backward(double[][] outGradient) {
    pack(1, outGradient, output, outputChannels);
    network.backward(output);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    pack(1, direction, input, 1);
    network.tangent(input, output);
    unpack(1, output, out, outputChannels);
  }

  @Override
  public void exactTrace(double[] out) {
    ((LocalNetwork) network).trace(out);
  }

  /** From [sample][channel][site] to [site][channel][lane]. */
  static void pack(double factor, double[][] samples, Rows lanes, int channels) {
    int sites = lanes.length / (channels * LANES);
    for (int from = 0; from < sites; from += BLOCK) {
      int to = Math.min(sites, from + BLOCK);
      for (int k = 0; k < channels * LANES; k++) {
        double[] sample = samples[k % LANES];
        for (int site = from; site < to; site++) {
          lanes.set(
              site * channels * LANES + k, (float) (factor * sample[k / LANES * sites + site]));
        }
      }
    }
  }

  static void unpack(double factor, Rows lanes, double[][] samples, int channels) {
    int sites = lanes.length / (channels * LANES);
    for (int from = 0; from < sites; from += BLOCK) {
      int to = Math.min(sites, from + BLOCK);
      for (int k = 0; k < channels * LANES; k++) {
        double[] sample = samples[k % LANES];
        for (int site = from; site < to; site++) {
          sample[k / LANES * sites + site] = factor * lanes.get(site * channels * LANES + k);
        }
      }
    }
  }
}
