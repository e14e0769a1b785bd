package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;

import java.util.List;
import java.util.function.BiConsumer;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.util.internal.Angles;

/** Functions of diffusion time, one row each, from which layers compute their scale and shift. */
public final class TimeBasis {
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

  int size() {
    return values.length;
  }

  /** The rows for the latest times. */
  Rows rows() {
    return rows;
  }

  public void update(double[] times) {
    for (int lane = 0; lane < LANES; lane++) {
      if (lane == 0 || times[lane] != times[lane - 1]) {
        functions.accept(times[lane], values);
      }
      for (int row = 0; row < values.length; row++) {
        rows.set(row * LANES + lane, (float) values[row]);
      }
    }
  }
}
