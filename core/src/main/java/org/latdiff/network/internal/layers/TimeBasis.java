package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.util.internal.Angles;

/** Functions of diffusion time, one row each, from which layers compute their scale and shift. */
public final class TimeBasis {
  /** One learned function of time for each channel, the same at every site. */
  final class Coefficients {
    /** One row for each channel, at the latest times. */
    final Rows values;

    /** Where a backward pass sums the gradient of the values over the sites. */
    final Rows gradient;

    private final Dense weights;
    private final Rows resting;

    /** They start at {@code rest}, plus random functions whose size is about half the gain. */
    Coefficients(Parameters parameters, String name, int channels, float rest, double gain) {
      this.weights = new Dense(parameters, name, rows.length / LANES, channels, gain);
      this.resting = new Rows(channels * LANES);
      this.values = new Rows(resting.length);
      this.gradient = new Rows(resting.length);
      resting.fill(rest);
      learned.add(this);
    }
  }

  private final List<Coefficients> learned = new ArrayList<>();
  private final Rows rows;
  private final BiConsumer<Double, double[]> functions;
  private final double[] values;

  private TimeBasis(int size, BiConsumer<Double, double[]> functions) {
    this.rows = new Rows(size * LANES);
    this.functions = functions;
    this.values = new double[size];
  }

  /** Chebyshev polynomials on [0, 1], which resolve both ends well. */
  public static TimeBasis chebyshev(int size) {
    return new TimeBasis(size, (t, values) -> chebyshev(t, 1, values));
  }

  /**
   * Their values, times a factor. Higher degrees are damped, so that the noise of training does not
   * make the flow rough in time and costly to solve.
   */
  public static void chebyshev(double t, double factor, double[] values) {
    double x = 2 * t - 1;
    double previous = x;
    double current = 1;
    for (int degree = 0; degree < values.length; degree++) {
      values[degree] = factor * current / (1 + degree / 2.0);
      double next = 2 * x * current - previous;
      previous = current;
      current = next;
    }
  }

  /** A constant, then sin 2πft and cos 2πft for each frequency f. */
  public static TimeBasis fourier(List<Double> frequencies) {
    // The waves together have unit norm, like the constant.
    double amplitude = 1 / Math.sqrt(frequencies.size());
    return new TimeBasis(
        1 + 2 * frequencies.size(),
        (t, values) -> {
          int waves = frequencies.size();
          double[] phases = new double[2 * waves];
          for (int i = 0; i < waves; i++) {
            phases[2 * i] = 2 * Math.PI * frequencies.get(i) * t;
            phases[2 * i + 1] = phases[2 * i] + Math.PI / 2;
          }
          Angles.sines(phases, phases);
          values[0] = 1;
          for (int i = 0; i < phases.length; i++) {
            values[1 + i] = amplitude * phases[i];
          }
        });
  }

  /** Call before a forward pass. It brings all coefficients up to these times. */
  public void update(double[] times) {
    for (int lane = 0; lane < LANES; lane++) {
      if (lane == 0 || times[lane] != times[lane - 1]) {
        functions.accept(times[lane], values);
      }
      for (int row = 0; row < values.length; row++) {
        rows.set(row * LANES + lane, (float) values[row]);
      }
    }
    for (Coefficients each : learned) {
      each.weights.forward(rows, 0, each.values, 0);
      KERNEL.add(each.values, 0, each.resting, 0, each.values, 0, each.values.length);
    }
  }

  /** Call after a backward pass. It passes the coefficients' gradients on to their weights. */
  public void finishBackward() {
    for (Coefficients each : learned) {
      each.weights.accumulate(each.gradient, 0, rows, 0);
      each.gradient.fill(0);
    }
  }
}
