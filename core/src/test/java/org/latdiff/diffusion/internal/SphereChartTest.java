package org.latdiff.diffusion.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.On;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class SphereChartTest {
  /** Under the heat kernel a harmonic of degree l decays as exp(−l (l + N − 2) τ). */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 6})
  void theNoiseIsTheHeatKernelAndCarriesTangentsAlong(int n) {
    int volume = 10_000;
    SphereChart chart = SphereChart.of(On.of(n, Lattice.of(volume), 1));
    VectorSites.Unit spheres = chart.space().spheres();
    Rng random = Rng.of(1, "spheres", n);
    double[] start = spheres.hot(random);
    double[] force = Checks.gaussians(start.length, random);
    spheres.project(start, force);
    double[][] points = {start.clone()};
    double[][] forces = {force.clone()};
    double tau = Math.pow(chart.at(0.4, 1).noise(), 2) / 2;

    chart.diffuse(tau, random, points, forces);

    double[] cosines = new double[volume];
    Arrays.setAll(cosines, x -> spheres.dot(start, n * x, points[0], n * x));
    double[] squares = Arrays.stream(cosines).map(c -> (n * c * c - 1) / (n - 1)).toArray();
    Checks.assertAgrees("the first harmonic", mean(cosines), chart.signal(0.4), 0.01);
    Checks.assertAgrees("the second harmonic", mean(squares), Math.exp(-2 * n * tau), 0.01);
    assertThat(spheres.dot(points[0], 0, forces[0], 0)).isCloseTo(0, within(1e-10));
    assertThat(Sums.dot(forces[0], forces[0])).isCloseTo(Sums.dot(force, force), within(1e-6));
  }

  private static Estimate mean(double[] values) {
    return Estimate.of(Sums.mean(values), Sums.spread(values) / Math.sqrt(values.length));
  }
}
