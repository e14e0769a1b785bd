package org.latdiff.diffusion.internal.range;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Sums;

class SpanTest {
  private static final Lattice SMALL = Lattice.of(4, 4);

  private static List<Theory> grid(double[] kappas, double[] lambdas) {
    return Arrays.stream(kappas)
        .boxed()
        .flatMap(k -> Arrays.stream(lambdas).<Theory>mapToObj(l -> Phi4.of(SMALL, k, l)))
        .toList();
  }

  private static double cubic(Map<String, Double> at) {
    double kappa = Theories.coupling(at, "kappa");
    return 1 - 3 * kappa * kappa * kappa + kappa * Theories.coupling(at, "lambda");
  }

  @Property(seed = "1", tries = 20)
  void aPolynomialIsFoundAgainBetweenItsPoints(
      @ForAll @DoubleRange(min = 0.1, max = 0.5) double kappa,
      @ForAll @DoubleRange(min = 0.5, max = 2) double lambda) {
    List<Theory> points = grid(new double[] {0.1, 0.2, 0.4, 0.5}, new double[] {0.5, 2});
    Span span = Span.of(points);
    List<Double> fitted =
        new Interpolation(span, points.stream().map(span::basis).toList())
            .fit(k -> cubic(points.get(k).couplings()));
    Theory between = Phi4.of(SMALL, kappa, lambda);

    assertThat(Sums.dot(fitted.stream().mapToDouble(c -> c).toArray(), span.basis(between)))
        .isCloseTo(cubic(between.couplings()), within(1e-10));
  }

  /** At both ends the parabola is a constant, so training it there would spoil the middle. */
  @Test
  void twoEnsemblesDetermineOnlyALine() {
    List<Theory> ends = grid(new double[] {0.1, 0.5}, new double[] {1});
    Span span = Span.of(ends);
    Interpolation line = new Interpolation(span, ends.stream().map(span::basis).toList());

    assertThat(span.basis(ends.get(1))).hasSize(3).doesNotContain(0);
    assertThat(line.determinedPart(span.basis(ends.get(1)))[1]).isPositive();
    assertThat(line.determinedPart(span.basis(ends.get(1)))[2]).isZero();
  }

  @Test
  void beyondItsLatticesAModelStaysAsOnTheNearest() {
    Theory theory = Phi4.of(SMALL, 0.3, 1);
    Span span = Span.of(List.of(theory, theory.on(Lattice.of(8, 8))));

    assertThat(span.basis(theory.on(Lattice.of(64, 64))))
        .isEqualTo(span.basis(theory.on(Lattice.of(8, 8))))
        .isNotEqualTo(span.basis(theory.on(Lattice.of(6, 6))));
    assertThat(span.describe(theory)).isEqualTo("phi4 on 4x4 to 8x8, kappa = 0.3, lambda = 1");
  }
}
