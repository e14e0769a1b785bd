package org.latdiff.network.internal.lanes;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.layers.Activation;
import org.latdiff.network.internal.layers.Dense;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.layers.SiteLayer;
import org.latdiff.network.internal.layers.TimeBasis;

/**
 * A multilayer perceptron on the whole field, with OddSigmoid activations. With no biases, and time
 * entering only as a factor, it is odd by construction; its twin adds time-dependent biases.
 */
public final class Mlp implements Network {
  private final Features features;
  private final TimeBasis basis;
  private final List<SiteLayer> layers = new ArrayList<>();
  private final Dense readout;

  /** The input of each layer, and last that of the readout. */
  private final Rows[] states;

  private final Rows gradient;

  /** A workspace with {@code depth} hidden layers, for fields of this many sites. */
  public Mlp(
      Parameters parameters,
      int sites,
      Features features,
      List<Double> frequencies,
      int width,
      int depth,
      boolean odd,
      int outputs) {
    this.features = features;
    this.basis = TimeBasis.fourier(frequencies);
    this.states = new Rows[depth + 1];
    Arrays.setAll(states, k -> new Rows((k == 0 ? sites * features.count() : width) * LANES));
    Activation.Kind kind = odd ? Activation.Kind.ODD_SIGMOID : Activation.Kind.BIASED_SIGMOID;
    for (int k = 0; k < depth; k++) {
      layers.add(
          new SiteLayer(parameters, "layer" + k, basis, kind, states[k].length / LANES, width, 1));
    }
    this.readout = new Dense(parameters, "readout.weight", width, sites * outputs, 0);
    this.gradient = new Rows(width * LANES);
  }

  @Override
  public void forward(Rows input, double[] times, Rows output, boolean tangents) {
    basis.update(times);
    features.at(times);
    features.forward(input, states[0]);
    for (int k = 0; k < layers.size(); k++) {
      layers.get(k).forward(0, tangents, states[k], 0, states[k + 1], 0);
    }
    readout.forward(states[layers.size()], 0, output, 0);
  }

  @Override
  public void tangent(Rows inputTangent, Rows outputTangent) {
    features.tangent(inputTangent, states[0]);
    for (int k = 0; k < layers.size(); k++) {
      layers.get(k).tangent(0, states[k], 0, states[k + 1], 0);
    }
    readout.forward(states[layers.size()], 0, outputTangent, 0);
  }

  @Override
  public void backward(Rows outputGradient) {
    readout.accumulate(outputGradient, 0, states[layers.size()], 0);
    readout.backward(outputGradient, 0, gradient, 0);
    for (int k = layers.size() - 1; k >= 0; k--) {
      layers.get(k).backward(0, gradient, 0, states[k], 0, k > 0 ? gradient : null);
    }
    basis.finishBackward();
  }
}
