package org.latdiff.space.internal;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.util.internal.Rng;

class HeatWalkTest {
  /**
   * The character of a representation with Casimir C has the mean d exp(−Cτ). |tr U|² − 1 is that
   * of the adjoint one, whose Casimir is N.
   */
  @ParameterizedTest
  @CsvSource({"U1, 0.7", "SU2, 0.03", "SU2, 0.3", "SU2, 1.5", "SU3, 0.1", "SU3, 0.6"})
  void itFollowsTheCharacterExpansion(GaugeGroup group, double tau) {
    Rng random = Rng.of(1, "walk", 0);
    int n = group.colours();
    double[] walk = new double[group.size()];
    double[] imaginaryUnit = group.identity();
    group.rotate(0, 1, imaginaryUnit, 0);
    WeightedSums sums = new WeightedSums(2);
    for (int draw = 0; draw < 100_000; draw++) {
      group.heatWalk(tau, random, walk, 0);
      double re = n * group.overlap(walk, 0, group.identity(), 0);
      double im = n * group.overlap(walk, 0, imaginaryUnit, 0);
      sums.add(0, re, n == 1 ? re * re - im * im : re * re + im * im - 1);
    }
    double[] exact = {
      n * Math.exp(-group.casimir() * tau),
      n == 1 ? Math.exp(-4 * tau) : (n * n - 1) * Math.exp(-n * tau)
    };
    for (int k = 0; k < 2; k++) {
      Estimate mean = sums.estimate(new FunctionOfMeans(new int[] {k}, means -> means[0]));
      Checks.assertAgrees("character " + k, mean, exact[k], 0.008);
    }
  }
}
