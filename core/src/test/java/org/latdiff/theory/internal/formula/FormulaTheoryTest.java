package org.latdiff.theory.internal.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.BadInputException;
import org.latdiff.Checks;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.On;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.TheoryCheck;
import org.latdiff.theory.internal.Spaces;

class FormulaTheoryTest {
  private static Theory typed(String field, String action, String lattice) {
    String components = field.endsWith("vector") ? "components = 3\n" : "";
    return TheoryFiles.parse(
        "field = '" + field + "'\n" + components + "action = '" + action + "'",
        Lattice.parse(lattice));
  }

  private static void assertAgree(Theory typed, Theory builtIn) {
    double[] field = Spaces.probe(builtIn, 0);
    double[] force = new double[field.length];
    double[] expected = new double[field.length];
    typed.force(field, force);
    builtIn.force(field, expected);

    assertThat(typed.action(field)).isCloseTo(builtIn.action(field), within(1e-9));
    assertThat(force).containsExactly(expected, within(1e-11));
    assertThat(typed.observables().toString()).isEqualTo(builtIn.observables().toString());
    assertThat(typed.correlators().toString()).isEqualTo(builtIn.correlators().toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"4x4", "1x2", "3x5", "17x19"})
  void hasTheActionAndForceOfTheBuiltInTheories(String lattice) {
    assertAgree(
        typed("real", "-0.67*phi*(phi[1,0] + phi[0,-1]) + 0.4*phi^2 + 0.3*phi^4", lattice),
        Phi4.of(Lattice.parse(lattice), 0.67, 0.3));
    if (!lattice.startsWith("1x")) {
      assertAgree(
          typed("unit-vector", "-1.3*dot(phi, phi[1,0] + phi[0,1])", lattice),
          On.of(3, Lattice.parse(lattice), 1.3));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          real        | (phi[2] - 2*phi[1] + phi)^2 + phi^2 - log(cosh(phi)) + exp(phi/2) | 5
          real        | sqrt(1 + (phi[1,0,0,1] - phi)^2) + abs(phi)^2.5*log(phi^2) - phi | 2x3x1x2
          angle       | -cos(phi[1,1] - phi - 0.3) - exp(sin(2*phi))*cos(phi[0,-1])       | 3x4
          vector      | d = phi[0,1,0] - phi; dot(d, d) + dot(phi, phi)^2 - phi[0,0,0][1] | 2x3x2
          unit-vector | -dot(phi, phi[1])^2 + dot(phi, [0, 0, 0.4])                       | 6
          """)
  void itsForceIsTheSlopeOfItsAction(String field, String action, String lattice) {
    assertThat(TheoryCheck.problems(typed(field, action, lattice))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          real   | phi^2 - 0.001*phi^4                         | unbounded below
          real   | phi^2 + 0.01*phi^3                          | unbounded below
          real   | phi^2 - exp(phi/8)                          | unbounded below
          real   | phi^2 + 1.01*phi*phi[1]                     | unbounded below
          real   | phi^2 + 1.01*phi*phi[2]                     | falls without end as a plane wave
          real   | phi^2 - 1/phi^2                             | as the field nears 0
          vector | dot(phi, phi)^2 - 5*(phi[0][0]*phi[0][1])^2 | unbounded below
          real   | (phi[1] - phi)^2 + 1 - cos(phi)             | flat direction
          real   | exp(phi)                                    | flat direction
          angle  | (phi[1] - phi)^2                            | not periodic
          angle  | cos(phi/2)                                  | not periodic
          real   | phi^2 + log(phi)                            | is NaN on a random field
          real   | phi^2 + sqrt(36 - phi^2)                    | is NaN on a constant field of size 8
          real   | phi^2 + (phi - 1)/(phi[1] - 1)              | is NaN on the constant field
          real   | phi^2 + phi[1,0]                            | the lattice 8 has 1 axis, and the offsets of formula have 2
          real   | phi[1]*phi[1,0]                             | column 8 (phi[1]*>>>phi[1,0]): this offset has 2 axes
          real   | phi[65]^2                                   | reads too far
          vector | phi^2                                       | ^ needs a number, and this is a vector
          vector | dot(phi, [1, 0])                            | have 3 and 2 components
          """)
  void anActionThatIsNoDensityGetsItsOwnMessage(String field, String action, String message) {
    assertThatThrownBy(() -> typed(field, action, "8"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          vector | d = phi[1] - phi; sqrt(dot(d, d)) + dot(phi, phi)
          angle  | -log(1 - cos(phi[1] - phi))
          """)
  void chainsLeaveAStartAtWhichThereIsNoSlope(String field, String action) {
    Ensemble chains = Hmc.of(typed(field, action, "3")).generate(64, 1);

    assertThat(StoredEnsemble.of(chains).provenance().warnings()).isEmpty();
    assertThat(chains.field(63)).isNotEqualTo(Spaces.of(chains.theory()).cold());
  }

  @Test
  void aFieldTooWideForHmcGetsLocalUpdatesInAShortRunToo() {
    Ensemble chains =
        Hmc.of(typed("real", "1e-6*((phi[1] - phi)^2 + phi^2)", "3")).generate(1024, 1);
    Estimate action = Analysis.of(chains).estimate(Observable.ACTION_DENSITY);

    assertThat(StoredEnsemble.of(chains).provenance().warnings()).isEmpty();
    Checks.assertAgrees("equipartition", action, 0.5, 0.03);
  }

  @Test
  void otherCouplingsChangeItsObservablesAndAreCheckedAgain() {
    Theory theory =
        TheoryFiles.parse(
            """
            action = "m2*phi^2 + g*phi^4"
            couplings = {m2 = 1, g = 0}
            observables = {phi2 = "m2*phi*phi[1]"}
            """,
            Lattice.of(3));
    Theory heavier = theory.with(Lattice.of(2), Map.of("m2", 2.0, "g", 0.0));

    assertThat(heavier.observables())
        .filteredOn(observable -> observable.name().equals("phi2"))
        .extracting(Observable::measurements)
        .singleElement()
        .satisfies(own -> assertThat(own.get(0).of(heavier, new double[] {3, 5})).isEqualTo(30));
    assertThatThrownBy(() -> theory.with(Lattice.of(3), Map.of("m2", 1.0, "g", -1e-3)))
        .hasMessageContaining("at g = -0.001, m2 = 1 is unbounded below");
  }
}
