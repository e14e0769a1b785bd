package org.latdiff.mcmc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.Checks;
import org.latdiff.lattice.Lattice;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Sums;

class ThermodynamicIntegrationTest {
  static Stream<Arguments> known() {
    Theory su3 = SuN.of(3, Lattice.of(4, 4), 6);
    Theory u1 = U1.of(Lattice.of(4, 4), 5);
    return Stream.of(
        Arguments.of(Phi4.of(Lattice.of(4, 4), 0.67, 0.5), 15.552),
        Arguments.of(su3, su3.exactLogZ().orElseThrow()),
        Arguments.of(u1, u1.exactLogZ().orElseThrow()),
        Arguments.of(Schwinger.of(Lattice.of(4, 4), 2, 0.25), 73.600));
  }

  /**
   * With no time to spend each node takes its fewest updates, so the clock plays no part.
   * Independent runs give the error.
   */
  @ParameterizedTest
  @MethodSource("known")
  void itFindsLogZ(Theory theory, double logZ) {
    List<Estimate> runs =
        IntStream.range(0, 24)
            .mapToObj(seed -> ThermodynamicIntegration.run(theory, 0, seed).orElseThrow().logZ())
            .toList();
    double[] values = runs.stream().mapToDouble(Estimate::value).toArray();
    Checks.assertAgrees(
        "log Z",
        Estimate.of(Sums.mean(values), Sums.spread(values) / Math.sqrt(values.length)),
        logZ,
        0.25);
    assertThat(
            runs.stream().mapToDouble(Estimate::error).average().orElseThrow()
                / Sums.spread(values))
        .isBetween(0.4, 2.0);
  }

  @Test
  void aTheoryWithoutASolvedRelativeHasNone() {
    assertThat(ThermodynamicIntegration.run(Toy.of(1, 0.4), 0, 1)).isEmpty();
  }
}
