package org.latdiff.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;

/** Holds each theory file to values that are worked out here, without latdiff. */
class TheoryFilesTest {
  private static final int FIELDS = 8192;

  /** A function of four numbers, which on 2x2 are the first row and then the second. */
  private interface OfFour {
    double at(double a, double b, double c, double d);
  }

  private static Ensemble chains(String name, String extents, Map<String, Double> couplings) {
    return chains(name, extents, couplings, FIELDS);
  }

  private static Ensemble chains(
      String name, String extents, Map<String, Double> couplings, int fields) {
    Theory theory = TheoryFiles.read(Path.of("theories", name + ".toml"), Lattice.parse(extents));
    return Hmc.of(theory.with(theory.lattice(), couplings)).threads(1).generate(fields, 1);
  }

  private static void assertAgrees(Analysis found, String name, double truth, double largestError) {
    assertThat(found.trusted()).as("%s", found.warnings()).isTrue();
    assertAgrees(found.estimates().get(name), truth, largestError);
  }

  private static void assertAgrees(Estimate estimate, double truth, double largestError) {
    assertThat(estimate.error()).isPositive().isLessThan(largestError);
    assertThat(estimate.value()).isCloseTo(truth, within(4 * estimate.error()));
  }

  /** A sum over a grid, whose error falls exponentially with its spacing. */
  private static double mean(OfFour observable, OfFour action, double spacing, int reach) {
    double z = 0;
    double sum = 0;
    int side = 2 * reach + 1;
    for (int point = 0; point < side * side * side * side; point++) {
      double a = spacing * (point % side - reach);
      double b = spacing * (point / side % side - reach);
      double c = spacing * (point / side / side % side - reach);
      double d = spacing * (point / side / side / side - reach);
      double weight = Math.exp(-action.at(a, b, c, d));
      z += weight;
      sum += weight * observable.at(a, b, c, d);
    }
    return sum / z;
  }

  /** Each pair of neighbours is joined twice, once each way round the torus. */
  private static OfFour onTwoByTwo(double space, double time, DoubleUnaryOperator v) {
    return (a, b, c, d) ->
        space * (square(a - c) + square(b - d))
            + time * (square(a - b) + square(c - d))
            + v.applyAsDouble(a)
            + v.applyAsDouble(b)
            + v.applyAsDouble(c)
            + v.applyAsDouble(d);
  }

  private static double square(double x) {
    return x * x;
  }

  @Test
  void sineGordon() {
    // The far wells are seldom visited, and make most of the variance of φ².
    Analysis found = Analysis.improved(chains("sine-gordon", "2x2", Map.of(), 2 * FIELDS));
    OfFour action = onTwoByTwo(1, 1, x -> 0.1 * x * x + 0.5 * (1 - Math.cos(2 * x)));
    assertAgrees(found, "cosine", mean((a, b, c, d) -> Math.cos(2 * a), action, 0.4, 16), 0.002);
    assertAgrees(found, "phi2", mean((a, b, c, d) -> a * a, action, 0.4, 16), 0.01);
  }

  @Test
  void phi6() {
    Analysis found = Analysis.improved(chains("phi6", "2x2", Map.of()));
    OfFour action = onTwoByTwo(1, 1, x -> x * x * (0.5 + x * x * (-0.5 + 0.1 * x * x)));
    assertAgrees(found, "phi4", mean((a, b, c, d) -> square(a * a), action, 0.16, 18), 0.02);
  }

  @Test
  void anisotropicWithASource() {
    Analysis found = Analysis.improved(chains("anisotropic", "2x2", Map.of("h", 0.3)));
    OfFour action = onTwoByTwo(1 / 3.0, 3, x -> (x * x * (x * x - 1) / 2 - 0.3 * x) / 3);
    assertAgrees(found, "magnetization", mean((a, b, c, d) -> a, action, 0.2, 17), 0.001);
    assertAgrees(found, "space_link", mean((a, b, c, d) -> a * c, action, 0.2, 17), 0.003);
    assertAgrees(found, "time_link", mean((a, b, c, d) -> a * b, action, 0.2, 17), 0.003);
  }

  @Test
  void complexScalarOnTwoSites() {
    DoubleUnaryOperator v = length2 -> length2 * (length2 - 1) / 4;
    OfFour action =
        (a, b, c, d) ->
            square(a - c)
                + square(b - d)
                + v.applyAsDouble(a * a + b * b)
                + v.applyAsDouble(c * c + d * d);
    assertAgrees(
        Analysis.of(chains("complex-scalar", "2x1", Map.of())),
        "phi2",
        mean((a, b, c, d) -> a * a + b * b, action, 0.25, 13),
        0.015);
  }

  /** Each component has the propagator 1 / (m² + 4 sin² k₁/2 + 4 sin² k₂/2). */
  @Test
  void freeComplexScalar() {
    double sum = 0;
    for (int k = 0; k < 16; k++) {
      int row = k / 4;
      sum += 2 / (4.5 - 2 * Math.cos(Math.PI / 2 * row) - 2 * Math.cos(Math.PI / 2 * k));
    }
    Ensemble free = chains("complex-scalar", "4x4", Map.of("m2", 0.5, "lambda", 0.0));
    assertAgrees(Analysis.of(free), "phi2", sum / 16, 0.006);
  }

  /** ⟨x(0) x(t)⟩ = tr x T^t x T^(L − t) / tr T^L, with the transfer matrix T on a grid. */
  @Test
  void oscillator() {
    int side = 61;
    RealMatrix transfer = new Array2DRowRealMatrix(side, side);
    RealMatrix x = new Array2DRowRealMatrix(side, side);
    DoubleUnaryOperator v = at -> 0.25 * at * at * (0.5 + at * at);
    for (int i = 0; i < side; i++) {
      double from = 0.1 * i - 3;
      x.setEntry(i, i, from);
      for (int j = 0; j < side; j++) {
        double to = 0.1 * j - 3;
        double step = 2 * square(to - from) + (v.applyAsDouble(from) + v.applyAsDouble(to)) / 2;
        transfer.setEntry(i, j, Math.exp(-step));
      }
    }
    RealMatrix whole = transfer.power(32);
    Analysis found = Analysis.improved(chains("oscillator", "32", Map.of()));
    RealMatrix energy = x.power(2).add(x.power(4).scalarMultiply(3));
    assertAgrees(found, "energy", energy.multiply(whole).getTrace() / whole.getTrace(), 0.002);
    RealMatrix apart = x.multiply(transfer.power(4)).multiply(x).multiply(transfer.power(28));
    assertAgrees(found.correlators().get("phi").get(4), apart.getTrace() / whole.getTrace(), 3e-4);
  }
}
