package org.latdiff.workflow.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.workflow.internal.history.HistoryFiles.assertGives;
import static org.latdiff.workflow.internal.history.HistoryFiles.cell;
import static org.latdiff.workflow.internal.history.HistoryFiles.plaquette;
import static org.latdiff.workflow.internal.history.HistoryFiles.rows;
import static org.latdiff.workflow.internal.history.HistoryFiles.warning;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.Chains;
import org.latdiff.workflow.Results;

class StridesTest {
  private final double[] x = plaquette(1000, 1);
  private final double[] y = plaquette(1000, 2);
  private HistoryFiles files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new HistoryFiles(folder);
  }

  @Test
  void aSparseColumnHasItsOwnStride() {
    for (String empty : List.of("", "NA")) {
      Results results =
          files.analyze(
              rows(
                  "traj,dense,sparse",
                  1000,
                  i -> 2 * i + "," + cell(x[i]) + "," + (i % 5 == 0 ? cell(y[i / 5]) : empty)));
      assertGives(results, "dense", x);
      assertGives(results, "sparse", Arrays.copyOf(y, 200));
      assertThat(results.json()).containsSubsequence("\"stride\"", "2.0", "\"stride\"", "10.0");
    }
  }

  @Property(tries = 30, seed = "1")
  void aRestartThatShiftsTheIndexChangesNothing(
      @ForAll @IntRange(min = 1, max = 999) int restart,
      @ForAll @IntRange(min = -9, max = 4) int shift)
      throws IOException {
    Path folder = Files.createTempDirectory("strides");
    try {
      assertGives(
          new HistoryFiles(folder)
              .analyze(
                  rows("traj,x", 1000, i -> 10 * i + (i < restart ? 0 : shift) + "," + cell(x[i]))),
          "x",
          x);
    } finally {
      Disk.deleteTree(folder);
    }
  }

  @Test
  void eachReplicaHasItsOwnStride() {
    assertGives(
        files.analyze(
            rows("replica,traj,x", 1000, i -> "0," + 4 * i + "," + cell(x[i]))
                + rows("", 1000, i -> "1," + 6 * i + "," + cell(y[i]))),
        "x",
        x,
        y);
  }

  @Test
  void measurementsWithNoUsualStepFollowEachOther() {
    assertGives(
        files.analyze(rows("traj,x", 1000, i -> 30 * (i / 3) + i % 3 * (i % 3) + "," + cell(x[i]))),
        "x",
        x);
  }

  @Test
  void rowsAreTakenInTheOrderOfTheirIndex() {
    assertGives(
        files.analyze(rows("traj,x", 1000, i -> 7 * i % 1000 + "," + cell(x[7 * i % 1000]))),
        "x",
        x);
  }

  @ParameterizedTest
  @ValueSource(strings = {"time,x", "mdtu,x", "age,x"})
  void anIndexMayCountInFractions(String heading) {
    Results results = files.analyze(rows(heading, 1000, i -> 0.1 * (i + 1) + "," + cell(x[i])));
    assertThat(results.estimates()).containsOnlyKeys("x");
    assertGives(results, "x", x);
  }

  @Test
  void aSecondCounterIsNoObservable() {
    Results results =
        files.analyze(
            rows(
                ",traj,x,walltime",
                1000,
                i -> i + "," + 10 * i + "," + cell(x[i]) + "," + (i + y[i])));
    assertThat(results.estimates()).containsOnlyKeys("x");
    assertThat(results.checks()).isEmpty();
  }

  @Test
  void interleavedChainsAreSeparatedByTheirLabelOrDoubted() {
    double[] both = Chains.interleaved(List.of(x, y));
    IntFunction<String> labelled = i -> i % 2 + "," + cell(both[i]);
    assertGives(files.analyze(rows("walker,x", 2000, labelled)), "x", x, y);
    assertThat(warning(files.analyze(rows("rank,x", 2000, labelled)), "mixed-rows").text())
        .contains("rank", "`replica` 1");
    assertGives(
        files.analyze(
            rows("rank,x", 2000, labelled), Settings.NONE.with(AnalysisSettings.REPLICA, "1")),
        "x",
        x,
        y);
    Results bare = files.analyze(rows("x", 2000, i -> cell(both[i])));
    assertThat(warning(bare, "interleaved").numbers()).containsEntry("lag", 2.0);
    assertThat(bare.trusted()).isFalse();
    assertGives(bare, "x", x, y);
  }
}
