package org.latdiff.variates.internal.integration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.Checks;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.internal.LaneChains;
import org.latdiff.mcmc.internal.Scheme;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Rng;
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

  /** Errors this small would show a variate whose mean is not quite zero. */
  @ParameterizedTest
  @CsvSource({"3x1x2, 0.3", "5x7, -0.4"})
  void variatesInLanesKeepTheFreeFieldExact(String extents, double kappa) {
    Theory free = Phi4.of(Lattice.parse(extents), kappa, 0);
    Estimate logZ = ThermodynamicIntegration.run(free, 0, 1).orElseThrow().logZ();
    Checks.assertAgrees("log Z", logZ, free.exactLogZ().orElseThrow(), 0.001);
  }

  /** The first lattice has an odd volume, and the last is summed in several pieces. */
  @ParameterizedTest
  @CsvSource({"3x1x5, 400", "2x4, 400", "33x34, 40"})
  void lanesGiveTheSlopeAndVariatesOfMeanZero(String extents, int steps) {
    Lattice lattice = Lattice.parse(extents);
    Theory theory = Phi4.of(lattice, 0.4, 0.7);
    Scheme scheme = Scheme.inLanes(theory, Settings.NONE).get(1);
    LaneChains lanes =
        (LaneChains) scheme.start(theory, IntStream.range(0, 16).toArray(), n -> Rng.of(1, "", n));
    lanes.warmUp(lanes.firstPace(), 20);
    Map<String, Double> rates = Map.of("kappa", 0.5, "lambda", 0.25);

    // The action is linear in its couplings.
    double[] field = lanes.field(11);
    assertThat(lanes.update().slopeAndVariates(rates)[11][0])
        .isCloseTo(
            Phi4.of(lattice, 0.9, 0.95).action(field) - theory.action(field),
            within(1e-6 * lattice.volume()));

    Integrand integrand = new LaneIntegrand(lanes, rates);
    List<double[][]> rows =
        Stream.generate(() -> integrand.next(true).rows()[0]).limit(steps).toList();
    for (int column = 1; column <= 7; column++) {
      int k = column;
      double[] means =
          IntStream.range(0, 16)
              .mapToDouble(c -> rows.stream().mapToDouble(step -> step[c][k]).sum() / steps)
              .toArray();
      Estimate mean = Estimate.of(Sums.mean(means), Sums.spread(means) / Math.sqrt(15));
      Checks.assertAgrees("variate " + k, mean, 0, 0.05 * lattice.volume());
    }
  }

  /** The slope is 1, with noise of which a variate knows all but a tenth. */
  private static Integrand noisy(double secondsForVariates) {
    Rng random = Rng.of(1, "noisy", 0);
    return new Integrand() {
      @Override
      public int chains() {
        return 1;
      }

      @Override
      public int fewest() {
        return 32;
      }

      @Override
      public Batch next(boolean withVariates) {
        double variate = random.gaussian();
        double[] row = {1 + variate + 0.1 * random.gaussian(), 3 * variate, random.gaussian()};
        return new Batch(new double[][][] {{row}}, 1, withVariates ? secondsForVariates : 0);
      }
    };
  }

  @Test
  void variatesAreUsedOnlyIfTheyPay() {
    NodeMean.Result cheap = new NodeMean(noisy(3), 1000).run(40_000, 0);
    Checks.assertAgrees("the slope", cheap.slope().estimate(), 1, 0.0012);
    assertThat(cheap.chains().get(0)).hasSize(10_000);

    NodeMean.Result dear = new NodeMean(noisy(1000), 200_000).run(40_000, 0);
    Checks.assertAgrees("the slope", dear.slope().estimate(), 1, 0.006);
    assertThat(dear.chains().get(0)).hasSize(40_000);
  }

  /** A Gaussian with a source, whose two modes have the eigenvalues 1 ∓ 0.6. */
  @Tag("slow")
  @Test
  void aFormulaIsReachedFromIndependentGaussians() {
    Theory typed = TheoryFiles.parse("action = 'phi*(phi - 0.6*phi[1] - 0.4)'", Lattice.of(2));
    itFindsLogZ(typed, Math.log(Math.PI / Math.sqrt(0.4 * 1.6)) + 2 * 0.4 * 0.4 / (4 * 0.4));
  }

  @Test
  void aTheoryWithoutASolvedRelativeHasNone() {
    assertThat(ThermodynamicIntegration.run(Toy.of(1, 0.4), 0, 1)).isEmpty();
  }
}
