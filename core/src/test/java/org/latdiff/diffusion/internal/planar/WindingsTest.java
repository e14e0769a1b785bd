package org.latdiff.diffusion.internal.planar;

import static org.assertj.core.api.Assertions.assertThat;

import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class WindingsTest {

  private static final int MOST_TURNS = 6;

  /** The mean of −δ / σ² over all windings of zero sum, whose constraint is an integral over θ. */
  private static double[] summed(double sigma, double[] noise) {
    double[] means = new double[noise.length];
    double norm = 0;
    for (int node = 0; node < 256; node++) {
      Complex product = Complex.ONE;
      Complex[] ratios = new Complex[noise.length];
      for (int i = 0; i < noise.length; i++) {
        Complex weight = Complex.ZERO;
        Complex moment = Complex.ZERO;
        for (int turns = -MOST_TURNS; turns <= MOST_TURNS; turns++) {
          double delta = sigma * noise[i] + 2 * Math.PI * turns;
          Complex term =
              new Complex(-delta * delta / (2 * sigma * sigma), 2 * Math.PI * node * turns / 256)
                  .exp();
          weight = weight.add(term);
          moment = moment.add(term.multiply(-delta / (sigma * sigma)));
        }
        product = product.multiply(weight);
        ratios[i] = moment.divide(weight);
      }
      norm += product.getReal();
      for (int i = 0; i < noise.length; i++) {
        means[i] += product.multiply(ratios[i]).getReal();
      }
    }
    Sums.scale(1 / norm, means, means);
    return means;
  }

  private static double error(double sigma, int sites) {
    double squares = 0;
    for (int trial = 0; trial < 8; trial++) {
      double[] noise = Checks.gaussians(sites, Rng.of(1, "noise", trial));
      Sums.centre(noise);
      double[] score = new double[sites];
      new Windings(sites).average(sigma, noise, score);
      Sums.addScaled(-1, summed(sigma, noise), score);
      squares += Sums.dot(score, score) / sites / 8;
    }
    return Math.sqrt(squares / Windings.information(sigma));
  }

  /** A wrong term of order 1 / V would fall eightfold between these sizes, and V^(−3/2) by 23. */
  @ParameterizedTest
  @ValueSource(doubles = {1.8, 2.5})
  void theAverageIsRightToFirstOrderInTheInverseVolume(double sigma) {
    assertThat(new Windings(64).applies(sigma)).isTrue();

    assertThat(error(sigma, 512)).isLessThan(error(sigma, 64) / 12);
  }

  @Test
  void itStandsAsideWhereFewAnglesWind() {
    assertThat(new Windings(64).applies(1)).isFalse();
    assertThat(new Windings(4).applies(4)).isFalse();
  }
}
