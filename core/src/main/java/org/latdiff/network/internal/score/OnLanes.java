package org.latdiff.network.internal.score;

import static org.latdiff.kernel.internal.Kernel.LANES;

import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.lanes.LocalNetwork;
import org.latdiff.network.internal.lanes.Network;

/** Carries a batch between the solver's layout, sample by sample, and the engine's lanes. */
final class OnLanes implements ScoreNetwork {
  private final Network network;
  private final int volume;
  private final Rows input;
  private final Rows output;

  /** For a network with one channel in, and this many out. */
  OnLanes(Network network, int volume, int outputChannels) {
    this.network = network;
    this.volume = volume;
    this.input = new Rows(volume * LANES);
    this.output = new Rows(volume * outputChannels * LANES);
  }

  @Override
  public int batch() {
    return LANES;
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out) {
    pack(x, input);
    network.forward(input, times, output);
    unpack(out);
  }

  @Override
  public void expectTangents(boolean expected) {
    network.expectTangents(expected);
  }

  @Override
  public void backward(double[][] outGradient) {
    pack(outGradient, output);
    network.backward(output);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    pack(direction, input);
    network.tangent(input, output);
    unpack(out);
  }

  @Override
  public void exactTrace(double[] out) {
    ((LocalNetwork) network).trace(out);
  }

  private void pack(double[][] samples, Rows lanes) {
    int channels = lanes.length / (volume * LANES);
    for (int channel = 0; channel < channels; channel++) {
      for (int site = 0; site < volume; site++) {
        int row = (site * channels + channel) * LANES;
        for (int lane = 0; lane < LANES; lane++) {
          lanes.set(row + lane, (float) samples[lane][channel * volume + site]);
        }
      }
    }
  }

  private void unpack(double[][] samples) {
    int channels = output.length / (volume * LANES);
    for (int channel = 0; channel < channels; channel++) {
      for (int site = 0; site < volume; site++) {
        int row = (site * channels + channel) * LANES;
        for (int lane = 0; lane < LANES; lane++) {
          samples[lane][channel * volume + site] = output.get(row + lane);
        }
      }
    }
  }
}
