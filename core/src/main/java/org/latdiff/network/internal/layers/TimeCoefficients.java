package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;

/** One learned function of time for each channel, the same at every site. */
final class TimeCoefficients {
  private final TimeBasis basis;
  private final Dense weights;
  private final Rows resting;
  private final Rows values;
  private final Rows gradient;

  /** They start at {@code rest}, plus random functions whose size is about half the gain. */
  TimeCoefficients(
      Parameters parameters, String name, TimeBasis basis, int channels, float rest, double gain) {
    this.basis = basis;
    this.weights = new Dense(parameters, name, basis.size(), channels, gain);
    this.resting = new Rows(channels * LANES);
    this.values = new Rows(resting.length);
    this.gradient = new Rows(resting.length);
    resting.fill(rest);
  }

  /** Brings the values up to the basis's latest times. */
  void update() {
    weights.forward(basis.rows(), 0, values, 0);
    KERNEL.add(values, 0, resting, 0, values, 0, values.length);
  }

  /** One row for each channel. */
  Rows values() {
    return values;
  }

  /** Where a backward pass sums the gradient of the values over the sites. */
  Rows gradient() {
    return gradient;
  }

  /** Passes the summed gradient on to the weights, and clears it. */
  void finishBackward() {
    weights.accumulate(gradient, 0, basis.rows(), 0);
    gradient.fill(0);
  }
}
