package org.latdiff.analysis.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.Checks.assertAgrees;
import static org.latdiff.Checks.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.FitSettings.Boundary;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Rng;

/** Fits to made-up correlators, whose masses are known. */
class CorrelatorFitTest {
  private static final int PERIOD = 20;
  private static final Settings ONE_STATE = Settings.NONE.with(FitSettings.STATES, 1);

  private static double decay(double mass, int t) {
    return Math.exp(-mass * t);
  }

  private static double cosh(double mass, int t) {
    return decay(mass, t) + decay(mass, PERIOD - t);
  }

  private static double twoStates(int t) {
    return 2 * cosh(0.3, t) + 1.5 * cosh(0.9, t);
  }

  /** The noise is correlated between times, and by {@code memory} between configurations. */
  private static CorrelatorData data(
      int times,
      int rows,
      IntToDoubleFunction curve,
      IntToDoubleFunction spread,
      double memory,
      int seed) {
    Rng random = Rng.of(seed, "correlator", 0);
    double[][] series = new double[times][rows];
    double[] noise = new double[times];
    for (int row = 0; row < rows; row++) {
      double fresh = random.gaussian();
      for (int t = 0; t < times; t++) {
        fresh = 0.8 * fresh + 0.6 * random.gaussian();
        noise[t] = row == 0 ? fresh : memory * noise[t] + Math.sqrt(1 - memory * memory) * fresh;
        series[t][row] = curve.applyAsDouble(t) + spread.applyAsDouble(t) * noise[t];
      }
    }
    return CorrelatorData.of(
        series,
        memory == 0 ? CorrelatorData::independent : own -> GammaMethod.analyse(List.of(own)));
  }

  private static CorrelatorData data(int times, int rows, IntToDoubleFunction curve, int seed) {
    return data(times, rows, curve, t -> 0.05 * curve.applyAsDouble(t), 0, seed);
  }

  private static List<String> doubts(CorrelatorFit fit) {
    return fit.checks().stream().filter(Warning::isDoubt).map(Warning::code).toList();
  }

  private static Arguments curve(
      String name, int times, double mass, Boundary boundary, IntToDoubleFunction curve) {
    return Arguments.of(name, times, mass, boundary, curve);
  }

  static Stream<Arguments> curves() {
    return Stream.of(
        curve("periodic", PERIOD, 0.3, Boundary.PERIODIC, CorrelatorFitTest::twoStates),
        curve("with both ends", PERIOD + 1, 0.3, Boundary.PERIODIC, CorrelatorFitTest::twoStates),
        curve("folded", PERIOD / 2 + 1, 0.3, Boundary.PERIODIC, t -> cosh(0.3, t)),
        curve("negative", PERIOD, 0.3, Boundary.PERIODIC, t -> -twoStates(t)),
        curve("zero at the source", PERIOD, 0.3, Boundary.PERIODIC, t -> t == 0 ? 0 : twoStates(t)),
        curve("contact term", PERIOD, 0.3, Boundary.PERIODIC, t -> t == 0 ? -40 : twoStates(t)),
        curve(
            "sinh",
            PERIOD,
            0.3,
            Boundary.ANTIPERIODIC,
            t -> decay(0.3, t) - decay(0.3, PERIOD - t)),
        curve("alternating", PERIOD, 0.3, Boundary.PERIODIC, t -> (1 - 2 * (t % 2)) * twoStates(t)),
        curve(
            "staggered",
            PERIOD,
            0.3,
            Boundary.PERIODIC,
            t -> cosh(0.3, t) + (0.7 - 1.4 * (t % 2)) * cosh(0.5, t)),
        curve(
            "bent far end",
            16,
            0.2,
            Boundary.OPEN,
            t -> decay(0.2, t) * (1 - 0.5 * decay(0.7, 15 - t))),
        curve("thirty orders", 16, 4.7, Boundary.OPEN, t -> 1e9 * (decay(4.7, t) + decay(5.7, t))));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("curves")
  void findsTheShapeAndTheMass(
      String name, int times, double mass, Boundary boundary, IntToDoubleFunction curve) {
    CorrelatorFit fit = CorrelatorFit.of(data(times, 400, curve, 1), Settings.NONE);

    assertThat(doubts(fit)).isEmpty();
    assertThat(fit.shape()).isEqualTo(new Shape(boundary, boundary == Boundary.OPEN ? 0 : PERIOD));
    assertAgrees(name, fit.mass().estimate(), mass, 0.006);
  }

  @Test
  @Tag("slow")
  void oneErrorCoversTheMassAndTheAmplitudeOfTwoStatesAlongAChain() {
    List<CorrelatorFit> fits =
        IntStream.range(0, 200)
            .mapToObj(
                seed ->
                    data(
                        PERIOD,
                        400,
                        CorrelatorFitTest::twoStates,
                        t -> 0.03 * twoStates(t),
                        0.6,
                        seed))
            .map(data -> CorrelatorFit.of(data, Settings.NONE))
            .toList();

    Checks.assertCovers(fits.size(), 0.3, seed -> fits.get(seed).mass().estimate());
    Checks.assertCovers(fits.size(), 2, seed -> fits.get(seed).amplitude().estimate());
    assertThat(fits).filteredOn(fit -> !doubts(fit).isEmpty()).hasSizeLessThan(15);
  }

  /** With 30 samples for 8 times, a plain χ² test and plain errors would both fail this. */
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void errorsAndPValuesAreRightWithFewSamples(boolean uncorrelated) {
    Settings settings =
        ONE_STATE
            .with(FitSettings.TIMES, "0:7")
            .with(FitSettings.BOUNDARY, Boundary.OPEN)
            .with(FitSettings.UNCORRELATED, uncorrelated);
    int trials = 1000;
    List<CorrelatorFit> fits =
        IntStream.range(0, trials)
            .mapToObj(seed -> CorrelatorFit.of(data(8, 30, t -> decay(0.3, t), seed), settings))
            .toList();

    Checks.assertCovers(trials, 0.3, seed -> fits.get(seed).mass().estimate());
    for (double level : new double[] {0.05, 0.5}) {
      double share =
          fits.stream().filter(fit -> fit.best().orElseThrow().goodness().p() < level).count()
              / (double) trials;
      assertThat(share)
          .isCloseTo(level, within(Checks.MOST_ERRORS * Math.sqrt(level * (1 - level) / trials)));
    }
  }

  @Test
  void theGradientIsThatOfTheFittedNumbers() {
    Settings settings = Settings.NONE.with(FitSettings.STATES, 2).with(FitSettings.TIMES, "1:10");
    CorrelatorData data = data(PERIOD, 4000, CorrelatorFitTest::twoStates, 1);
    CorrelatorFit before = CorrelatorFit.of(data, settings);
    double step = 1e-4;
    Arrays.setAll(data.series()[15], row -> data.series()[15][row] + step);
    CorrelatorFit after = CorrelatorFit.of(data, settings);

    for (Function<CorrelatorFit, CorrelatorFit.Parameter> number :
        List.<Function<CorrelatorFit, CorrelatorFit.Parameter>>of(
            CorrelatorFit::mass, CorrelatorFit::amplitude)) {
      double slope = number.apply(before).gradient().get(15);
      assertThat(
              (number.apply(after).estimate().value() - number.apply(before).estimate().value())
                  / step)
          .isCloseTo(slope, within(0.03 * Math.abs(slope)));
    }
    assertAgrees("excited", before.best().orElseThrow().states().get(1).mass(), 0.9, 0.01);
  }

  @Test
  void aFitThatItIsToldToMakeIsMadeAndDoubted() {
    CorrelatorFit fit =
        CorrelatorFit.of(
            data(PERIOD, 400, CorrelatorFitTest::twoStates, 1),
            ONE_STATE.with(FitSettings.TIMES, "1:6"));

    assertThat(fit.fits()).hasSize(1);
    assertThat(fit.best().orElseThrow().goodness().freedom()).isEqualTo(4);
    assertThat(doubts(fit)).containsExactly("bad-chi2");
    assertThat(fit.mass().estimate().error()).isGreaterThan(5 * fit.mass().statistical());
  }

  @Test
  void twoTimesGiveAMassThatNothingTests() {
    CorrelatorData data = data(PERIOD, 400, t -> cosh(0.3, t), 1);
    CorrelatorFit fit = CorrelatorFit.of(data, Settings.NONE.with(FitSettings.TIMES, "3:4"));

    assertThat(doubts(fit)).containsExactly("untested-fit");
    assertAgrees("mass", fit.mass().estimate(), 0.3, 0.003);
  }

  @Test
  void noiseHasNoMass() {
    CorrelatorFit fit =
        CorrelatorFit.of(data(PERIOD, 200, t -> t == 0 ? 1 : 0, t -> 1, 0, 1), Settings.NONE);

    assertThat(doubts(fit)).containsExactly("no-signal");
    assertThat(fit.mass().estimate().value()).isNaN();
  }

  static Stream<IntToDoubleFunction> withoutPlateau() {
    return Stream.of(
        t -> 1.0 / ((t + 1) * (t + 1)),
        t -> cosh(0.5, t) + 0.1,
        t -> Math.exp(-0.02 * t * t),
        t -> 1,
        t -> decay(-0.2, t));
  }

  @ParameterizedTest
  @MethodSource("withoutPlateau")
  void aCurveWithoutAPlateauGetsNoError(IntToDoubleFunction curve) {
    CorrelatorFit fit = CorrelatorFit.of(data(PERIOD, 400, curve, 1), Settings.NONE);

    assertThat(doubts(fit)).contains("no-plateau");
    assertThat(fit.mass().estimate().error()).isNaN();
  }

  @Test
  void aNoisyPowerLawIsNotTakenForStates() {
    IntToDoubleFunction power = t -> Math.pow(t + 1, -1.5);
    CorrelatorData data =
        data(16, 200, power, t -> 0.2 * decay(-0.15, t) * power.applyAsDouble(t), 0, 1);

    assertThat(doubts(CorrelatorFit.of(data, Settings.NONE))).contains("no-plateau");
  }

  @Test
  void fewerConfigurationsThanTimesAreADoubtUnlessTheFitIsUncorrelated() {
    CorrelatorData data = data(30, 25, t -> decay(0.2, t), 1);
    Settings told =
        ONE_STATE.with(FitSettings.TIMES, "0:29").with(FitSettings.BOUNDARY, Boundary.OPEN);
    CorrelatorFit fit = CorrelatorFit.of(data, told);

    assertThat(doubts(fit)).containsExactly("few-samples");
    assertAgrees("mass", fit.mass().estimate(), 0.2, 0.002);
    assertThat(CorrelatorFit.of(data, told.with(FitSettings.UNCORRELATED, true)).checks())
        .isEmpty();
  }

  @Test
  void refusesWhatCannotBeFitted() {
    CorrelatorData data = data(PERIOD, 50, CorrelatorFitTest::twoStates, 1);

    assertRefused(() -> Settings.NONE.with(FitSettings.TIMES, "7:3"), "`times`", "4:12");
    assertRefused(
        () -> CorrelatorFit.of(data, Settings.NONE.with(FitSettings.TIMES, "3:20")), "t = 0 to 19");
    assertRefused(
        () ->
            CorrelatorFit.of(
                data, Settings.NONE.with(FitSettings.TIMES, "8:12").with(FitSettings.STATES, 2)),
        "3 different times");
    assertRefused(
        () -> CorrelatorFit.of(data, Settings.NONE.with(FitSettings.PERIOD, 12)),
        "`period`",
        "t = 19");
  }
}
