package org.latdiff.workflow.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.workflow.internal.history.HistoryFiles.assertGives;
import static org.latdiff.workflow.internal.history.HistoryFiles.cell;
import static org.latdiff.workflow.internal.history.HistoryFiles.plaquette;
import static org.latdiff.workflow.internal.history.HistoryFiles.rows;
import static org.latdiff.workflow.internal.history.HistoryFiles.warning;

import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.AnalysisSettings.DecimalMark;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;

/** Rows as programs print them into logs, and not as tables. */
class PrintedRowsTest {
  private static final int ROWS = 400;

  private final double[] x = plaquette(ROWS, 1);
  private final double[] y =
      Arrays.stream(plaquette(ROWS, 2)).map(v -> Math.rint(1e5 * (v - 0.59)) / 1e3).toArray();
  private HistoryFiles files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new HistoryFiles(folder);
  }

  /** The arguments are the trajectory, x, y, y with a spaced sign, a clock and a date. */
  private String line(String format, int trajectory, int sinceStart) {
    double seconds = 40 * sinceStart + 13 * (sinceStart % 3) + x[trajectory];
    return Text.format(
        format,
        trajectory,
        x[trajectory],
        y[trajectory],
        (y[trajectory] < 0 ? "- " : "+ ") + cell(Math.abs(y[trajectory])),
        seconds,
        LocalDateTime.of(2026, 1, 31, 22, 0).plusNanos((long) (1e9 * seconds)));
  }

  private String log(String format) {
    return rows("", ROWS, i -> line(format, i, i));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "%1$d %2$.5f %4$sim",
        "  %2$.5f %4$si",
        "%2$.5f %4$s I",
        "{%1$d, %2$.5f*^0 %4$s*I},",
        "ComplexF32[%2$.5ff0 %4$sf0im]",
        "%2$.5f + i %3$.5f",
        "[%2$.5f %3$+.5fj]",
        "np.complex128(%2$.5f%3$+.5fj)",
        "%1$5d ( %2$.5fD+00 , %3$.5fD+00 )",
        "pion [%2$.5f, %3$.5f]",
        "[%2$ .5f %3$ .5f]",
        "(%1$d, %2$.5f, %3$.5f)",
        "{{%1$d,%2$.5f},{%3$.5f}}",
        "%1$d: %2$.5f; %3$.5f",
        "%1$d,tensor(%2$.5f),np.float64(%3$.5f)",
        "%1$5d%2$8.5f%3$8.5f",
        "%1$5d%2$12.5E%3$12.5E",
        "%2$.5f %3$.5f \u00D7 10^0",
        "Run : Note : %5$.3f s : Loop: [ %1$d ] (%2$.5f,%3$.5f)",
        "[HMC][10][P = %2$.5f][exp(-S) = %3$.5f]",
        "%5$.2f sweep #%1$d: %2$.5f %3$.5f",
        "\033[1;32m%2$.5f\033[0m %3$.5f",
        "<p>%2$.5f</p> <q>%3$.5f</q>",
        "%6$tF %6$tT,%6$tL - INFO - p %2$.5f q %3$.5f",
        "%6$ta %6$tb %6$te %6$tT UTC %6$tY traj %1$d %2$.5f %3$.5f",
        "%6$td.%6$tm.%6$tY %2$.5f %3$.5f",
        "node%6$tH %1$d %2$.5f %3$.5f"
      })
  void theNumbersAreFoundAndNothingElse(String format) {
    for (String minus : List.of("-", "\u2212")) {
      Results results = files.analyze(log(format).replace("-", minus));
      List<String> names = List.copyOf(results.estimates().keySet());
      assertThat(names).hasSize(2);
      assertGives(results, names.get(0), x);
      assertGives(results, names.get(1), y);
      assertThat(results.checks()).noneMatch(check -> check.code().matches("title|.*-rows"));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time=%5$.1f traj=%1$d beta=5.7 plaq=%2$.5f Q=%3$ .5f",
        "plaq = %2$.5f, Q = %3$.5f",
        "{\"step\": %1$d, \"plaq\": %2$.5f, \"Q\": %3$.5f}",
        "{'Q':%3$.5f,'plaq':%2$.5f}"
      })
  void keysNameTheirValues(String format) {
    Results results = files.analyze(log(format));
    assertThat(results.estimates()).containsOnlyKeys("plaq", "Q");
    assertGives(results, "plaq", x);
    assertGives(results, "Q", y);
  }

  @Test
  void keysThatChangeAreNotAveragedTogether() {
    Results results =
        files.analyze(
            rows("", ROWS, i -> line(i < 390 ? "n=%1$d P=%2$.5f" : "n=%1$d R=%2$.5f", i, i)));
    assertGives(results, "P", Arrays.copyOf(x, 390));
    assertThat(results.estimates()).containsOnlyKeys("P", "R");
  }

  @Test
  void aSpoiltValueIsRefusedAndNotTakenForText() {
    Checks.assertRefused(
        () -> files.analyze("P=null Q=0.5\n" + log("P=%2$.5f Q=%3$.5f")), "line 1");
    Checks.assertRefused(
        () -> files.analyze(rows("P,S", ROWS, i -> x[i] + (i % 3 == 0 ? ",1.5" : ",(2.5)"))),
        "'(2.5)'");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "0.59123"})
  void aFrozenValueIsNoParameter(String value) {
    assertThat(warning(files.analyze(log("dH=%3$.5f P=" + value)), "frozen").text()).contains("P");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pion %2$.5f", "%1$d pion %2$.5f", "%5$.1f s : pion [ %1$d ] %2$.5f"})
  void tagsMayStandInBlocksOrTakeTurns(String pion) {
    String kaon = pion.replace("pion", "kaon").replace("%2", "%3");
    for (String text : List.of(log(pion) + log(kaon), log(pion + "\n" + kaon))) {
      Results results = files.analyze(text);
      assertThat(results.estimates()).containsOnlyKeys("pion", "kaon");
      assertGives(results, "pion", x);
      assertGives(results, "kaon", y);
    }
  }

  @Test
  void blocksUnderAHeadingAreDoubted() {
    String text = "channel,C\n" + log("pion,%2$.5f") + rows("", ROWS, i -> "kaon," + x[399 - i]);
    assertThat(warning(files.analyze(text), "mixed-rows").text()).contains("`tag` 1");
  }

  private String restarted(String format) {
    return rows("", ROWS + 50, i -> i < 250 ? line(format, i, i) : line(format, i - 50, i - 250));
  }

  @ParameterizedTest
  @ValueSource(strings = {"%5$.3f s : P: [ %1$d ] %2$.5f", "t=%5$.0f n=%1$d P=%2$.5f"})
  void aRestartIsRefusedByItsCounter(String format) {
    Checks.assertRefused(() -> files.analyze(restarted(format)), "on both lines 201 and 251");
    Results mended =
        files.analyze(restarted(format), Settings.NONE.with(AnalysisSettings.OMIT, "201-250"));
    assertThat(mended.estimates()).hasSize(1);
    assertGives(mended, mended.estimates().keySet().iterator().next(), x);
  }

  @Test
  void aRestartWithNoCounterIsFoundByItsValues() {
    String text = restarted("P: %2$.5f");
    assertThat(warning(files.analyze(text), "repeated-rows").text()).contains("`omit` 251-300");
    assertGives(
        files.analyze(text, Settings.NONE.with(AnalysisSettings.OMIT, "251-300")), "column 2", x);
  }

  @Test
  void aClockThatStartsAgainIsNamedAndKeepsTheOrder() {
    Results results =
        files.analyze(
            rows("", ROWS, i -> Text.format("%.3f s: %.5f", 40 * (i % 250) + y[i], x[i])));
    assertGives(results, "column 3", x);
    assertThat(warning(results, "restart").numbers()).containsEntry("line", 251.0);
  }

  @Test
  void aLongHistoryHasARepeatOnlyIfOneIsPutIn() {
    double[] values = plaquette(200_000, 3);
    assertThat(Repeat.find(List.of(values))).isEmpty();
    System.arraycopy(values, 70_000, values, 150_000, 200);
    assertThat(Repeat.find(List.of(values)))
        .contains(new Repeat(new Repeat.Place(0, 70_000), new Repeat.Place(0, 150_000), 200));
  }

  @Test
  void whatCouldBeReadInTwoWaysIsNotGuessed() {
    String commas = log("P=%2$.5f").replace('.', ',');
    Checks.assertRefused(() -> files.analyze(commas), "`decimal` comma");
    assertGives(
        files.analyze(commas, Settings.NONE.with(AnalysisSettings.DECIMAL, DecimalMark.COMMA)),
        "P",
        x);
    Checks.assertRefused(() -> files.analyze(log("[%2$.5f, %3$.5f,\n %3$.5f, %2$.5f]")), "bracket");
    Checks.assertRefused(() -> files.analyze(log("P %2$.5f\nWilson loop %3$.5f")), "grep");
    assertThat(warning(files.analyze(log("%2$.5f %4$s")), "loose-signs").isDoubt()).isTrue();
    IntFunction<String> action = i -> Text.format("S=%,.1f", 9000 * x[i]);
    assertThat(warning(files.analyze(rows("", ROWS, action)), "split-numbers").isDoubt()).isTrue();
  }

  @Test
  void emptyCellsKeepTheirColumnsApart() {
    Results results = files.analyze(log("a %1$d,%2$.5f,\nb %1$d,,%3$.5f"));
    assertGives(results, "column 2", x);
    assertGives(results, "column 3", y);
  }

  @Test
  void rowsAboveTheDataAreNamed() {
    String pions = rows("", 30, i -> line("pion at %2$.5f 1", i, i));
    assertThat(warning(files.analyze(pions + log("%1$d %2$.5f %3$.5f")), "unread-rows").text())
        .contains("lines 1 to 30");
  }

  @Test
  void declaredNamesAreTakenAsTheyAre() {
    Results results =
        files.analyze(
            rows(
                "# names: [\"3\", \"\", \"# a,\\n\\\"b\\\"\", \"3\"]",
                ROWS,
                i -> i == 0 ? "0;1;2;3" : "0.5;0.5;0.5;0.5"));
    assertThat(results.estimates()).containsOnlyKeys("3", "", "# a,\n\"b\"", "column 4");
    assertThat(results.estimates().values().stream().mapToDouble(Estimate::value).toArray())
        .containsExactly(
            new double[] {199.5 / ROWS, 200.5 / ROWS, 201.5 / ROWS, 202.5 / ROWS}, within(1e-12));
  }
}
