package org.latdiff.variates.internal.links;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.util.internal.Angles;
import org.latdiff.variates.internal.Variates;

/**
 * The variates of angles on sites whose potentials are Φ = |M|² / V and Φ² / V, with M = Σ exp iθ.
 * They reach the long waves, which no small shape does.
 */
final class Alignment implements Variates {
  /** With fewer, Φ is a sum of near bonds. */
  static final int FEWEST_SITES = 10;

  @Override
  public int count() {
    return 2;
  }

  @Override
  public double[][] at(List<double[]> fields, List<double[]> forces) {
    return IntStream.range(0, fields.size())
        .mapToObj(n -> at(fields.get(n), forces.get(n)))
        .toArray(double[][]::new);
  }

  private static double[] at(double[] angles, double[] force) {
    int volume = angles.length;
    double[] phases = Angles.phases(angles);
    double re = 0;
    double im = 0;
    for (int x = 0; x < volume; x++) {
      re += phases[2 * x];
      im += phases[2 * x + 1];
    }
    double potential = (re * re + im * im) / volume;
    double variate = 2 - 2 * potential;
    double squares = 0;
    for (int x = 0; x < volume; x++) {
      double slope = 2 * (im * phases[2 * x] - re * phases[2 * x + 1]) / volume;
      variate += slope * force[x];
      squares += slope * slope;
    }
    return new double[] {variate, 2 * (potential * variate + squares) / volume};
  }
}
