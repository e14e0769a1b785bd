package org.latdiff.workflow.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.workflow.internal.history.HistoryFiles.assertGives;
import static org.latdiff.workflow.internal.history.HistoryFiles.cell;
import static org.latdiff.workflow.internal.history.HistoryFiles.plaquette;
import static org.latdiff.workflow.internal.history.HistoryFiles.rows;
import static org.latdiff.workflow.internal.history.HistoryFiles.warning;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.Chains;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;

class HistoryFormatsTest {
  private final double[] x = plaquette(400, 1);
  private final double[] y = Arrays.stream(plaquette(400, 2)).map(v -> -v).toArray();
  private HistoryFiles files;

  @BeforeEach
  void open(@TempDir Path folder) {
    files = new HistoryFiles(folder);
  }

  private static byte[] packed(byte[]... members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (byte[] member : members) {
      try (OutputStream out = new GZIPOutputStream(bytes)) {
        out.write(member);
      }
    }
    return bytes.toByteArray();
  }

  private static byte[] npy(String type, List<Long> shape, double[] values) {
    byte[] header = NpyHeader.encode(type, shape);
    ByteBuffer bytes = ByteBuffer.allocate(header.length + 8 * values.length).put(header);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  private Results analyze(byte[] bytes) {
    return HistoryFiles.analyze(Settings.NONE, files.write("history", bytes));
  }

  @ParameterizedTest
  @ValueSource(strings = {"\"", ""})
  void theTablesOfRKeepTheirNames(String quote) {
    Results results =
        files.analyze(
            rows("'plaq' 'poly'", 400, i -> "'" + (i + 1) + "' " + cell(x[i]) + " " + cell(y[i]))
                .replace("'", quote));
    assertThat(results.estimates()).containsOnlyKeys("plaq", "poly");
    assertGives(results, "poly", y);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        " (%2$.18e%3$+.18ej)",
        "%d,%.5f%+.5fi",
        "%d (%.5f,%.5f)",
        "%d,(%.5f, %.5f)",
        "%2$.5f+%3$.5fj"
      })
  void aComplexNumberMakesTwoColumns(String format) {
    Results results = files.analyze(rows("", 400, i -> Text.format(format, i, x[i], y[i])));
    String column = format.startsWith("%d") ? "column 2" : "column 1";
    assertGives(results, "Re " + column, x);
    assertGives(results, "Im " + column, y);
  }

  @ParameterizedTest
  @CsvSource({"True,False", "TRUE,FALSE", "T,F", "yes,no", ".true.,.false."})
  void trueAndFalseAreOneAndZero(String yes, String no) {
    assertGives(
        files.analyze(rows("x,T", 400, i -> cell(y[i]) + "," + (x[i] > 0.59 ? yes : no))),
        "T",
        Arrays.stream(x).map(v -> v > 0.59 ? 1 : 0).toArray());
  }

  @Test
  void aSpaceAfterTheThousandsIsReadOrDoubted() {
    double[] action = Arrays.stream(x).map(v -> Math.rint(1e5 * v) / 4).toArray();
    IntFunction<String> grouped = i -> Text.format("%,.2f", action[i]).replace(',', ' ');
    assertGives(
        files.analyze(rows("cfg;S", 400, i -> i + ";" + grouped.apply(i).replace('.', ','))),
        "S",
        action);
    assertGives(files.analyze(rows("cfg,S", 400, i -> i + "," + grouped.apply(i))), "S", action);
    assertThat(warning(files.analyze(rows("", 400, grouped)), "split-numbers").severity())
        .isEqualTo(Warning.Severity.DOUBT);
    assertThat(files.analyze(rows("", 400, i -> (i + 1) + " " + cell(1000 * x[i]))).checks())
        .isEmpty();
  }

  @Test
  void severalFilesAreReplicasWhoseColumnsGoByName() {
    Path one = files.write("one.csv", rows("a,b", 400, i -> cell(x[i]) + "," + cell(y[i])));
    Path two = files.write("two.csv", rows("b a", 400, i -> cell(y[399 - i]) + " " + cell(-y[i])));
    double[] second = Arrays.stream(y).map(v -> -v).toArray();
    assertGives(HistoryFiles.analyze(Settings.NONE, one, two), "a", x, second);
    assertGives(
        HistoryFiles.analyze(Settings.NONE.with(AnalysisSettings.OMIT, two + ":302-401"), one, two),
        "a",
        x,
        Arrays.copyOf(second, 300));
    Checks.assertRefused(
        () -> HistoryFiles.analyze(Settings.NONE.with(AnalysisSettings.OMIT, "7"), one, two),
        "names none of the files");
    Checks.assertRefused(() -> HistoryFiles.analyze(Settings.NONE, one, one), "given twice");
    Path copy = files.write("copy.csv", rows("a", 400, i -> cell(x[i])));
    Checks.assertRefused(
        () -> HistoryFiles.analyze(Settings.NONE, one, copy), "only one of", "has b");
    assertThat(
            warning(
                    HistoryFiles.analyze(
                        Settings.NONE,
                        copy,
                        files.write("twin.csv", rows("a", 300, i -> cell(x[i])))),
                    "copied-replica")
                .text())
        .contains("copy.csv", "twin.csv");
  }

  @Test
  void gzipIsUnpackedWholeOrRefused() throws IOException {
    byte[] bytes =
        packed(
            rows("x", 100, i -> cell(x[i])).getBytes(StandardCharsets.UTF_8),
            rows("", 300, i -> cell(x[100 + i])).getBytes(StandardCharsets.UTF_8));
    assertGives(analyze(bytes), "x", x);
    Checks.assertRefused(() -> analyze(Arrays.copyOf(bytes, bytes.length - 20)), "cut short");
    Checks.assertRefused(() -> analyze("PK\3\4 and more".getBytes(StandardCharsets.UTF_8)), "ZIP");
  }

  @Test
  void anArrayHasAColumnForEachObservable() throws IOException {
    double[] byRow = Chains.interleaved(List.of(x, y));
    assertGives(analyze(npy(">f8", List.of(400L), x)), "column 1", x);
    assertGives(analyze(packed(npy(">f8", List.of(400L, 2L), byRow))), "column 2", y);
    assertGives(analyze(npy(">c16", List.of(400L), byRow)), "Im column 1", y);
    byte[] byColumn =
        npy(
            ">f8",
            List.of(400L, 2L),
            DoubleStream.concat(Arrays.stream(x), Arrays.stream(y)).toArray());
    assertGives(
        analyze(
            new String(byColumn, StandardCharsets.ISO_8859_1)
                .replace("False", "True ")
                .getBytes(StandardCharsets.ISO_8859_1)),
        "column 2",
        y);
    Checks.assertRefused(() -> analyze(npy(">f8", List.of(100L, 2L, 2L), x)), "(100, 2, 2)");
    Checks.assertRefused(() -> analyze(npy(">f8", List.of(401L), x)), "cut short");
    Checks.assertRefused(() -> analyze(npy(">f8", List.of(399L), x)), "goes on");
    x[6] = Double.NaN;
    Checks.assertRefused(() -> analyze(npy(">f8", List.of(400L), x)), "row 7", "NaN");
  }
}
