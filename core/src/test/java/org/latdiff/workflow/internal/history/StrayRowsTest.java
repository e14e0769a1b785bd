package org.latdiff.workflow.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.workflow.internal.history.HistoryFiles.assertGives;
import static org.latdiff.workflow.internal.history.HistoryFiles.cell;
import static org.latdiff.workflow.internal.history.HistoryFiles.plaquette;
import static org.latdiff.workflow.internal.history.HistoryFiles.rows;
import static org.latdiff.workflow.internal.history.HistoryFiles.warning;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.Chains;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;

class StrayRowsTest {
  private final double[] x = plaquette(1000, 1);
  private final double[] y = plaquette(1000, 2);
  private HistoryFiles files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new HistoryFiles(folder);
  }

  @Test
  void aHeadingThatIsANumberIsNotAveragedInSilence() {
    Results pandas = files.analyze(rows("0", 1000, i -> cell(x[i])));
    assertGives(pandas, "0", x);
    assertThat(warning(pandas, "numeric-heading").numbers()).containsEntry("line", 1.0);
    assertThat(warning(files.analyze(rows("6.2", 1000, i -> cell(x[i]))), "cold-start").text())
        .contains("on line 1,");
    assertThat(
            files
                .analyze(rows("0", 1000, i -> String.valueOf(Math.round(300 * (x[i] - 0.59)))))
                .checks())
        .isEmpty();
  }

  @Test
  void aLastLineCutAnywhereIsLeftOutAndNamed() {
    String whole = rows("traj,x", 999, i -> i + "," + Text.format("%.4e", x[i]));
    String last = "999," + Text.format("%.4e", x[999]);
    for (int kept = 1; kept < last.length(); kept++) {
      Results results = files.analyze(whole + last.substring(0, kept));
      assertGives(results, "x", Arrays.copyOf(x, 999));
      assertThat(warning(results, "cut-line").numbers()).containsEntry("line", 1001.0);
    }
    assertGives(files.analyze(whole + last), "x", x);
  }

  @Test
  void eachTagOfALogIsAnObservable() {
    Results results =
        files.analyze(
            rows(
                "",
                1000,
                i ->
                    "PLAQ "
                        + i
                        + " "
                        + cell(x[i])
                        + (i % 2 == 0 ? "\nPOLY " + i + " " + cell(y[i / 2]) : "")));
    assertThat(results.estimates()).containsOnlyKeys("PLAQ", "POLY");
    assertGives(results, "PLAQ", x);
    assertGives(results, "POLY", Arrays.copyOf(y, 500));
  }

  @Test
  void wordsThatGoWithTheValuesAreDoubtedAndOthersAreNot() {
    Rng random = Rng.of(1, "labels", 0);
    int[] kinds = IntStream.range(0, 1000).map(i -> random.below(2)).toArray();
    String mixed =
        rows("x,what", 1000, i -> cell(x[i] + kinds[i]) + "," + (kinds[i] == 0 ? "low" : "high"));
    assertThat(warning(files.analyze(mixed), "mixed-rows").text()).contains("`tag` 2");
    assertThat(files.analyze(mixed, Settings.NONE.with(AnalysisSettings.TAG, "what")).estimates())
        .containsOnlyKeys("low", "high");
    assertThat(files.analyze(rows("x,host", 1000, i -> cell(x[i]) + ",node" + kinds[i])).checks())
        .isEmpty();
  }

  /** Weights exp(x/2) shift a standard normal to a mean of ½. */
  @Test
  void weightsAreDoubtedUntilTheyAreUsed() {
    IntFunction<double[]> normal = seed -> Chains.autoregressive(0.5, 600, seed);
    double[] z = normal.apply(0);
    String plain = rows("x,weight", 600, i -> z[i] + "," + Math.exp(z[i] / 2));
    assertThat(warning(files.analyze(plain), "ignored-weights").text()).contains("`weight` weight");
    assertThat(files.analyze(plain, Settings.NONE.with(AnalysisSettings.WEIGHT, "none")).trusted())
        .isTrue();
    Settings weighted = Settings.NONE.with(AnalysisSettings.WEIGHT, "2");
    assertThat(files.analyze(plain, weighted).estimates().get("x").value())
        .isCloseTo(
            Arrays.stream(z).map(v -> v * Math.exp(v / 2)).sum()
                / Arrays.stream(z).map(v -> Math.exp(v / 2)).sum(),
            within(1e-12));
    Checks.assertCovers(
        100,
        0.5,
        seed -> {
          double[] own = normal.apply(seed);
          return files
              .analyze(rows("x,log_weight", 600, i -> own[i] + "," + (1000 + own[i] / 2)), weighted)
              .estimates()
              .get("x");
        });
    assertThat(
            files.analyze(rows("x,log_weight", 600, i -> z[i] + "," + 5 * z[i]), weighted).checks())
        .extracting(Warning::code)
        .contains("few-samples", "heavy-tail");
  }

  @Test
  void aColdStartIsNamedWithASkipThatRemovesIt() {
    double[] cold =
        IntStream.range(0, 1000).mapToDouble(i -> x[i] + 0.41 * Math.exp(-i / 10.0)).toArray();
    String text = rows("x", 1000, i -> String.valueOf(cold[i]));
    int skip = warning(files.analyze(text), "cold-start").numbers().get("skip").intValue();
    // The start sinks below the noise of 0.003 after 49 rows.
    assertThat(skip).isBetween(49, 200);
    Results rest = files.analyze(text, Settings.NONE.with(AnalysisSettings.SKIP, skip));
    assertGives(rest, "x", Arrays.copyOfRange(cold, skip, 1000));
    assertThat(rest.checks()).isEmpty();
    Checks.assertRefused(
        () -> files.analyze(text, Settings.NONE.with(AnalysisSettings.SKIP, 1000)),
        "only 1000 rows");
  }

  @Test
  void aFrozenReplicaIsNamed() {
    double[] q = Arrays.stream(x).map(v -> (double) Math.round(500 * (v - 0.59))).toArray();
    String text = rows("replica,Q", 1000, i -> "hot," + q[i]) + rows("", 1000, i -> "cold,0");
    assertThat(warning(files.analyze(text), "frozen-replica").text())
        .contains("replica cold", "`omit` 1002-2001");
    assertGives(
        files.analyze(text, Settings.NONE.with(AnalysisSettings.OMIT, "1002-2001")), "Q", q);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 20, 3000})
  void aTailThatWasNeverWrittenIsNamed(int zeros) {
    String text = rows("", 1000 + zeros, i -> cell(i < 1000 ? x[i] : 0));
    assertThat(warning(files.analyze(text), "dead-tail").numbers())
        .containsEntry("first_line", 1001.0)
        .containsEntry("last_line", 1000.0 + zeros);
    assertGives(
        files.analyze(text, Settings.NONE.with(AnalysisSettings.OMIT, "1001-" + (1000 + zeros))),
        "column 1",
        x);
  }

  @Test
  void anOmittedLineMayHoldAnything() {
    String text = "x\nrestart 3 of 4\n" + rows("", 1000, i -> cell(x[i])) + "\0\0\0";
    assertGives(files.analyze(text, Settings.NONE.with(AnalysisSettings.OMIT, "2, 1003")), "x", x);
    Checks.assertRefused(
        () -> files.analyze(text, Settings.NONE.with(AnalysisSettings.OMIT, "9-2")),
        "`omit`",
        "9-2");
  }

  /** At a true rate of 1%, five or more alarms in 100 have a chance of 0.3%. */
  @Test
  void soundHistoriesAreTrustedAndCovered() {
    List<Results> all =
        IntStream.range(0, 100)
            .mapToObj(
                seed -> {
                  double[] z = Chains.autoregressive(0.2 * (seed % 5), 2000, seed);
                  double[] slow = Chains.autoregressive(0.9, 2000, -1 - seed);
                  return files.analyze(
                      rows(
                          "replica,traj,two_scales,skewed,charge",
                          2000,
                          i ->
                              i / 1000
                                  + ","
                                  + 4 * i
                                  + ","
                                  + (float) (z[i] + 0.4 * slow[i])
                                  + ","
                                  + (float) (z[i] * z[i])
                                  + ","
                                  + Math.round(z[i])));
                })
            .toList();
    assertThat(all.stream().filter(results -> !results.trusted()).count()).isLessThan(5);
    Map.of("two_scales", 0, "skewed", 1, "charge", 0)
        .forEach(
            (name, truth) ->
                Checks.assertCovers(100, truth, seed -> all.get(seed).estimates().get(name)));
  }
}
