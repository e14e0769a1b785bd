package org.latdiff.theories.internal.schwinger;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexField;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.BadInputException;
import org.latdiff.Checks;
import org.latdiff.NumericalException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Schwinger;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** The Dirac operator against a dense matrix that is written straight from its definition. */
class DiracTest {
  private static final Complex[][][] GAMMA = {
    {{Complex.ZERO, Complex.ONE}, {Complex.ONE, Complex.ZERO}},
    {{Complex.ZERO, Complex.MINUS_I}, {Complex.I, Complex.ZERO}}
  };

  /** In another basis of the γ matrices than the code's. */
  private static FieldLUDecomposition<Complex> dense(
      Lattice lattice, double kappa, double[] links) {
    int volume = lattice.volume();
    FieldMatrix<Complex> d =
        MatrixUtils.createFieldIdentityMatrix(ComplexField.getInstance(), 2 * volume);
    for (int link = 0; link < links.length; link++) {
      int mu = link / volume;
      int x = link % volume;
      int y = lattice.forward(x, mu);
      Complex u =
          new Complex(0, links[link])
              .exp()
              .multiply(mu == 1 && lattice.coordinate(y, 1) == 0 ? kappa : -kappa);
      for (int entry = 0; entry < 4; entry++) {
        Complex unit = entry % 3 == 0 ? Complex.ONE : Complex.ZERO;
        Complex gamma = GAMMA[mu][entry / 2][entry % 2];
        d.addToEntry(2 * x + entry / 2, 2 * y + entry % 2, unit.subtract(gamma).multiply(u));
        d.addToEntry(2 * y + entry / 2, 2 * x + entry % 2, unit.add(gamma).multiply(u.conjugate()));
      }
    }
    return new FieldLUDecomposition<>(d);
  }

  private static double[] links(Lattice lattice, double width) {
    double[] links = Checks.gaussians(2 * lattice.volume(), Rng.of(1, "links", 0));
    Sums.scale(width, links, links);
    return links;
  }

  @ParameterizedTest
  @CsvSource({
    "2x2, 0.25, 1",
    "3x5, 0.276, 0.5",
    "5x2, 0.2, 2",
    "4x6, 0.3, 0.4",
    "9x4, 0.27, 0.5",
    "3x8, 0.45, 0.02",
    "2x24, 0.3535533, 1e-6",
    "3x15, 0.35, 1e-4"
  })
  void eliminationAgreesWithTheDenseMatrix(String extents, double kappa, double width) {
    Lattice lattice = Lattice.parse(extents);
    double[] links = links(lattice, width);
    FieldLUDecomposition<Complex> lu = dense(lattice, kappa, links);
    FieldMatrix<Complex> inverse = lu.getSolver().getInverse();
    double[] pion = new double[lattice.extent(1)];
    for (int row = 0; row < 2 * lattice.volume(); row++) {
      for (int column = 0; column < 2 * lattice.volume(); column++) {
        if (lattice.coordinate(column / 2, 1) == 0) {
          pion[lattice.coordinate(row / 2, 1)] +=
              Math.pow(inverse.getEntry(row, column).norm(), 2) / lattice.extent(0);
        }
      }
    }
    Elimination blocks = Elimination.of(lattice, kappa, links);
    assertThat(blocks.logDeterminant())
        .isCloseTo(2 * Math.log(lu.getDeterminant().norm()), within(1e-9));
    assertThat(blocks.condensate())
        .isCloseTo(inverse.getTrace().getReal() / lattice.volume(), within(1e-9));
    assertSameDigits(blocks.pion(), pion);
    assertSameDigits(new FoldedBand(lattice, kappa, links).pion(), pion);

    double[] force = new double[links.length];
    blocks.force(force);
    // The smoothest field is shaken, which moves its force.
    assertGradient(
        force,
        moved -> Elimination.of(lattice, kappa, moved).logDeterminant(),
        links,
        width < 1e-5 ? 1e-5 : 1e-6);
  }

  private static void assertSameDigits(double[] found, double[] exact) {
    for (int t = 0; t < exact.length; t++) {
      assertThat(found[t] / exact[t]).as("at %d", t).isCloseTo(1, within(1e-8));
    }
  }

  /**
   * Two sites have the momenta 0 and π, at which the components do not mix. Each then hops one way
   * in time, and its propagator is a geometric series.
   */
  @ParameterizedTest
  @CsvSource({"0.3535533, 256", "0.3, 65", "0.27, 128", "0.1, 100"})
  void thePionOfUnitLinksKeepsItsDigitsFarFromItsSource(double kappa, int period) {
    double[] exact = new double[period];
    for (double diagonal : new double[] {1 - 2 * kappa, 1 + 2 * kappa}) {
      double ratio = 2 * kappa / diagonal;
      for (int t = 0; t < period; t++) {
        for (int hops : new int[] {t, (period - t) % period}) {
          exact[t] +=
              Math.pow(Math.pow(ratio, hops) / diagonal / (1 + Math.pow(ratio, period)), 2) / 2;
        }
      }
    }
    assertSameDigits(
        Elimination.of(Lattice.of(2, period), kappa, new double[4 * period]).pion(), exact);
  }

  private static void assertGradient(
      double[] gradient, ToDoubleFunction<double[]> f, double[] links, double tolerance) {
    for (int i = 0; i < links.length; i++) {
      double[] up = links.clone();
      double[] down = links.clone();
      up[i] += 1e-5;
      down[i] -= 1e-5;
      assertThat(gradient[i])
          .isCloseTo((f.applyAsDouble(up) - f.applyAsDouble(down)) / 2e-5, within(tolerance));
    }
  }

  /**
   * A plane wave has the eigenvalues 1 − 2κ Σ cos k ± 2iκ √Σ sin² k. The last three need shaking.
   */
  @ParameterizedTest
  @CsvSource({
    "4x4, 0.25",
    "7x5, 0.2",
    "16x16, 0.276",
    "32x24, 0.25",
    "6x48, 0.35",
    "16x128, 0.45",
    "32x128, 0.276"
  })
  void unitLinksHaveTheFreeSpectrum(String extents, double kappa) {
    Lattice lattice = Lattice.parse(extents);
    double logDeterminant = 0;
    for (int mode = 0; mode < lattice.volume(); mode++) {
      double k = 2 * Math.PI * lattice.coordinate(mode, 0) / lattice.extent(0);
      double omega = 2 * Math.PI * (lattice.coordinate(mode, 1) + 0.5) / lattice.extent(1);
      logDeterminant +=
          2
              * Math.log(
                  Math.pow(1 - 2 * kappa * (Math.cos(k) + Math.cos(omega)), 2)
                      + 4
                          * kappa
                          * kappa
                          * (Math.pow(Math.sin(k), 2) + Math.pow(Math.sin(omega), 2)));
    }
    assertThat(Elimination.of(lattice, kappa, new double[2 * lattice.volume()]).logDeterminant())
        .isCloseTo(logDeterminant, within(1e-8));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.3})
  void pseudofermionsHaveTheForceOfTheirAction(double mass) {
    Lattice lattice = Lattice.of(4, 6);
    double[] links = links(lattice, 0.7);
    Pseudofermions term = new Pseudofermions(lattice, 0.2, mass, 1000);
    assertThat(term.refresh(links, Rng.of(1, "noise", 0)))
        .isCloseTo(term.value(links), within(1e-6));
    double[] force = new double[links.length];
    term.force(links, force);
    // The force comes from a rough solve.
    assertGradient(force, moved -> -term.value(moved), links, 0.01);
  }

  @Test
  void failuresAreReportedByName() {
    Lattice lattice = Lattice.of(4, 4);
    // This twist undoes the antiperiodic boundary, and leaves a massless mode at rest.
    double[] twisted =
        IntStream.range(0, 32).mapToDouble(link -> link < 16 ? 0 : Math.PI / 4).toArray();
    assertThatThrownBy(() -> Schwinger.of(lattice, 2, 0.25).action(twisted))
        .isInstanceOf(NumericalException.class)
        .hasMessageContaining("singular");
    assertThatThrownBy(
            () ->
                new Pseudofermions(lattice, 0.25, 0.3, 3)
                    .refresh(links(lattice, 1), Rng.of(1, "noise", 0)))
        .hasMessageContaining("did not converge");
    assertThatThrownBy(
            () -> Schwinger.of(Lattice.of(1 << 20, 4), 2, 0.25).action(new double[8 << 20]))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("Dirac operator");
  }
}
