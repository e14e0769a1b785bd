package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.lanes.LocalNetwork;
import org.latdiff.network.internal.lanes.Network;

/** Carries a batch between the solver's layout, sample by sample, and the engine's lanes. */
final class OnLanes implements ScoreNetwork {
  /** This many rows of a batch stay in the first cache. */
  private static final int BLOCK = 64;

  private final Network network;
  private final Rows input;
  private final Rows output;

  /** For a network with one channel in, and this many out, which stay side by side at each site. */
  OnLanes(Network network, int volume, int outputChannels) {
    this.network = network;
    this.input = new Rows(volume * LANES);
    this.output = new Rows(volume * outputChannels * LANES);
  }

  @Override
  public int batch() {
    return LANES;
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
    pack(1, x, input);
    network.forward(input, times, output, tangents);
    unpack(1, output, out);
  }

  @Override
  public void backward(double[][] outGradient) {
    pack(1, outGradient, output);
    network.backward(output);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    pack(1, direction, input);
    network.tangent(input, output);
    unpack(1, output, out);
  }

  @Override
  public void exactTrace(double[] out) {
    ((LocalNetwork) network).trace(out);
  }

  static void pack(double factor, double[][] samples, Rows lanes) {
    for (int from = 0; from < samples[0].length; from += BLOCK) {
      int to = Math.min(samples[0].length, from + BLOCK);
      for (int lane = 0; lane < LANES; lane++) {
        double[] sample = samples[lane];
        for (int i = from; i < to; i++) {
          lanes.set(i * LANES + lane, (float) (factor * sample[i]));
        }
      }
    }
  }

  static void unpack(double factor, Rows lanes, double[][] samples) {
    for (int from = 0; from < samples[0].length; from += BLOCK) {
      int to = Math.min(samples[0].length, from + BLOCK);
      for (int lane = 0; lane < LANES; lane++) {
        double[] sample = samples[lane];
        for (int i = from; i < to; i++) {
          sample[i] = factor * lanes.get(i * LANES + lane);
        }
      }
    }
  }
}
