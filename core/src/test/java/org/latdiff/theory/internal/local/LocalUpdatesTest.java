package org.latdiff.theory.internal.local;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class LocalUpdatesTest {
  private static final int LANES = LaneUpdate.LANES;
  private static final int DRAWS = 1500;

  private static Theory typed(String field, String action, String lattice) {
    String components = field.endsWith("vector") ? "components = 3\n" : "";
    return TheoryFiles.parse(
        "field = '" + field + "'\n" + components + "action = '" + action + "'",
        Lattice.parse(lattice));
  }

  private static Optional<LaneUpdate> lanes(Theory theory) {
    return Description.of(theory).plugin().lanes(theory);
  }

  /** The mean of S in each of some independent batches, by weighting draws from the prior. */
  private static double[] weighted(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    Rng random = Rng.of(1, "prior", 0);
    double[] means = new double[LANES];
    for (int batch = 0; batch < LANES; batch++) {
      double total = 0;
      for (int n = 0; n < 4 * DRAWS; n++) {
        double[] field = space.hot(random);
        double action = theory.action(field);
        double weight = Math.exp(-action - space.logPrior(field, 1));
        means[batch] += weight * action;
        total += weight;
      }
      means[batch] /= total;
    }
    return means;
  }

  private static double[] chained(Theory theory) {
    LaneUpdate update = lanes(theory).orElseThrow();

    Rng random = Rng.of(1, "chains", 0);
    double[] field = Spaces.of(theory).cold();
    double[] means = new double[LANES];
    for (int lane = 0; lane < LANES; lane++) {
      update.set(lane, field);
      update.seed(lane, random);
    }
    for (int n = -20; n < DRAWS; n++) {
      update.sweep(LANES, 4);
      for (int lane = 0; lane < LANES; lane++) {
        update.get(lane, field);

        update.set(lane, field);
        means[lane] += n < 0 ? 0 : theory.action(field) / DRAWS;
      }
    }
    return means;
  }

  private static double variance(double[] batches) {
    double mean = Sums.mean(batches);
    return Arrays.stream(batches).map(each -> (each - mean) * (each - mean)).sum()
        / (LANES * (LANES - 1));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          real        | -0.4*phi*(phi[1,0] + phi[0,1]) + 0.5*phi^4                               | 2x3
          real        | (phi[1] - phi)^2/8 + 0.2*phi*phi[2] + phi^2 - cos(2*phi)/2               | 5
          real        | (phi[1] - phi)^2/4 + phi^2/2 + 0.2*phi^3 + 0.1*phi^4 - phi/2             | 3
          real        | sqrt(1 + (phi[1] - phi)^2) + abs(phi)^2.5                                | 3
          real        | phi^2 - log(cosh(phi + phi[1]))/2 + tanh(phi[2])*sinh(phi/4)/cosh(phi)   | 4
          real        | 2*(phi^2 - 1)^2                                                          | 2
          angle       | -0.6*(cos(phi[1,0] - phi) + cos(phi[0,1] - phi)/2)                       | 2x3
          angle       | -cos(phi[1] - phi - 0.4) + sin(2*phi)/2 + cos(phi + phi[2] - 2*phi[1])/3 | 4
          vector      | dot(phi, phi)^2/8 + dot(phi, phi/4 - phi[1]/2)                           | 3
          vector      | dot(phi, phi - phi[1]/4) + phi[0][0]*phi[1][1]/3 - phi[0][2]/3           | 3
          unit-vector | -dot(phi, phi[1]) + 0.3*dot(phi, phi[2])                                 | 5
          unit-vector | -dot(phi, phi[1])^2   - dot(phi, [0, 0, 1])                              | 3
          """)
  void sweepsSampleTheAction(String field, String action, String lattice) {
    Theory theory = typed(field, action, lattice);
    double[] exact = weighted(theory);
    double[] found = chained(theory);
    double error = Math.sqrt(variance(exact) + variance(found));

    assertThat(error).isLessThan(0.05);
    assertThat(Sums.mean(found)).isCloseTo(Sums.mean(exact), within(4 * error));
  }

  @Test
  void aChainDoesNotDependOnItsLaneOrItsCompanions() {
    Theory theory = typed("real", "(phi[1,1] - phi)^2 + exp(phi) + phi^2", "9x8");
    double[][] ends = new double[2][theory.fieldSize()];
    for (int k = 0; k < 2; k++) {
      int lane = 13 * k;
      LaneUpdate update = lanes(theory).orElseThrow();
      update.set(lane, Spaces.probe(theory, 0));
      update.seed(lane, Rng.of(1, "lane", 0));
      update.sweep(lane + 1, 8);
      update.get(lane, ends[k]);
    }

    assertThat(ends[0]).isEqualTo(ends[1]).isNotEqualTo(Spaces.probe(theory, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          real  | (phi[1] - phi)^2 + 1e-6*phi^2
          real  | (phi - 6)^8 + (phi[1] - phi)^2
          real  | phi^2 + atan(phi*phi[1])
          angle | -cos((phi[1] - phi)/2)^2
          """)
  void whatSinglePrecisionCannotDoIsLeftToHmc(String field, String action) {
    assertThat(lanes(typed(field, action, "8"))).isEmpty();
  }
}
