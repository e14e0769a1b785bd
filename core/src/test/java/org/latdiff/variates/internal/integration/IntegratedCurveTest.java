package org.latdiff.variates.internal.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;

class IntegratedCurveTest {
  private static ThermodynamicIntegration.Curve curve(
      Theory theory, String coupling, int measurements, int threads, Double... values) {
    return ThermodynamicIntegration.curve(
        theory, coupling, List.of(values), measurements, 1, threads, Progress.SILENT);
  }

  static Stream<Arguments> solved() {
    Lattice lattice = Lattice.of(4, 4);
    return Stream.of(
        Arguments.of(U1.of(lattice, 1), "beta", new Double[] {3.0, 0.0, 1.0}, 0.05),
        Arguments.of(SuN.of(2, lattice, 1), "beta", new Double[] {1.0, 2.2, 3.0}, 0.05),
        Arguments.of(Phi4.of(lattice, 0, 0), "kappa", new Double[] {-0.3, 0.2, 0.49}, 0.002));
  }

  @ParameterizedTest
  @MethodSource("solved")
  void itFollowsAnExactCurveAndItsDerivatives(
      Theory theory, String coupling, Double[] values, double largestError) {
    ThermodynamicIntegration.Curve curve = curve(theory, coupling, 512, 1, values);
    assertThat(curve.rough()).isEmpty();
    DoubleUnaryOperator exact = u -> Line.along(theory, coupling).at(u).exactLogZ().orElseThrow();
    for (int i = 0; i < values.length; i++) {
      Thermodynamics point = curve.points().get(i);
      double u = values[i];
      Checks.assertAgrees("log Z", point.logZ().estimate(), exact.applyAsDouble(u), largestError);
      if (u != 0) {
        double h = 1e-4;
        double above = exact.applyAsDouble(u + h);
        double below = exact.applyAsDouble(u - h);
        double slope = (above - below) / (2 * h);
        double curvature = (above - 2 * exact.applyAsDouble(u) + below) / (h * h);
        Checks.assertAgrees("slope", point.slope().estimate(), slope, 0.05 * Math.abs(slope));
        Checks.assertAgrees(
            "curvature", point.curvature().estimate(), curvature, (i == 1 ? 0.2 : 5) * curvature);
      }
    }
  }

  /** The slope has a pole at κ = ½, which one panel cannot follow. */
  @Tag("slow")
  @Test
  void aRoughStretchIsHalvedAndWhatStaysRoughIsReported() {
    Theory free = Phi4.of(Lattice.of(2, 2), 0, 0);
    assertThat(curve(free, "kappa", 16, 1, 0.49).nodes()).hasSizeGreaterThan(Panel.NODES);
    assertThat(curve(free, "kappa", 16, 1, 0.49999).rough())
        .singleElement()
        .satisfies(where -> assertThat(where.couplings().get("kappa")).isGreaterThan(0.45));
  }

  @Tag("slow")
  @Test
  void aLineThatMissesTheSolvedTheoryIsReachedFirst() {
    Thermodynamics point =
        curve(Phi4.of(Lattice.of(2, 2), 0.67, 1), "lambda", 1024, 1, 0.3, 0.5).points().get(1);
    Checks.assertAgrees("log Z", point.logZ().estimate(), 4.454365, 0.002);
  }

  @Test
  void aTheoryWithoutASolvedRelativeSetsOutFromGaussians() {
    ThermodynamicIntegration.Curve curve = curve(Toy.of(1, 0.4), "mass2", 1024, 1, -1.0, 1.0);
    assertThat(curve.start()).isEmpty();
    Checks.assertAgrees("broken", curve.points().get(0).logZ().estimate(), 5.087924, 0.05);
    Checks.assertAgrees("symmetric", curve.points().get(1).logZ().estimate(), 0.878008, 0.05);
  }

  @Test
  void threadsChangeNoNumber() {
    IntToDoubleFunction logZ =
        threads ->
            curve(U1.of(Lattice.of(2, 2), 1), "beta", 64, threads, 1.0)
                .points()
                .get(0)
                .logZ()
                .value();
    assertThat(logZ.applyAsDouble(3)).isEqualTo(logZ.applyAsDouble(1));
  }
}
