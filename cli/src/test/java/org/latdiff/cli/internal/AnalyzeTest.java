package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.util.internal.Text;
import tools.jackson.databind.JsonNode;

class AnalyzeTest {
  private static final String CLEAN = table();

  @TempDir Path folder;

  /** Column a is the series for which pyerrors' result is known; b is its noise alone. */
  private static String table() {
    StringBuilder text = new StringBuilder("a,b\n");
    long state = 1;
    double x = 0;
    for (int i = 0; i < 1000; i++) {
      state = 48_271 * state % 2_147_483_647;
      x = 0.8 * x + state / 2_147_483_647.0 - 0.5;
      text.append(Text.format("%.14E,%.14E\n", x, state / 2_147_483_647.0));
    }
    return text.toString();
  }

  private static String withIndex(String heading, IntFunction<String> index) {
    List<String> lines = CLEAN.lines().toList();
    return IntStream.range(0, lines.size())
        .mapToObj(i -> (i == 0 ? heading : index.apply(i - 1)) + "," + lines.get(i) + "\n")
        .collect(Collectors.joining());
  }

  private Outcome analyze(String text) throws IOException {
    Files.writeString(folder.resolve("a.txt"), text);
    return Outcome.of(folder, "analyze @a.txt --json");
  }

  static Stream<String> spellings() {
    return Stream.of(
        CLEAN,
        CLEAN.replace(',', ';').replace('.', ','),
        CLEAN.replace(',', '\t').replace("\n", "\r\n"),
        CLEAN.replace(",", "    ").replace('E', 'D').replace("\n", "\n  "),
        "Run 7, March\n\n# beta = 2.0\n" + CLEAN.replace("\n", "\n\n"),
        "# " + CLEAN,
        CLEAN.substring(4),
        CLEAN.replaceAll("[^,\n]+", "\"$0\"") + ",\n",
        withIndex("cfg", i -> String.valueOf(100 + 4 * i)));
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("spellings")
  void aFileAsPeopleSaveItGivesPyerrorsResult(String text) throws IOException {
    for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
      Files.writeString(folder.resolve("a.txt"), "\uFEFF" + text, Charset.forName(encoding));
      JsonNode columns = Outcome.ok(folder, "analyze @a.txt --json").json().get("columns");
      assertThat(columns).hasSize(2);
      assertThat(columns.at("/0/value").asDouble()).isCloseTo(0.00636195770675, within(1e-12));
      assertThat(columns.at("/0/error").asDouble()).isCloseTo(0.0506193706714, within(1e-12));
      assertThat(columns.at("/0/window").asInt()).isEqualTo(30);
      assertThat(columns.at("/1/window").asInt()).isLessThan(5);
    }
  }

  /**
   * Every pair across the gap is beyond the window, so each half keeps its own pairs and no others.
   */
  @Test
  void aGapJoinsNoPair() throws IOException {
    JsonNode near =
        analyze(withIndex("cfg", i -> String.valueOf(i < 500 ? i : i + 200)))
            .json()
            .at("/columns/0");
    JsonNode far =
        analyze(withIndex("cfg", i -> String.valueOf(i < 500 ? i : i + 900)))
            .json()
            .at("/columns/0");
    assertThat(near.get("error").asDouble())
        .isCloseTo(far.get("error").asDouble(), within(1e-12))
        .isNotCloseTo(0.0506193706714, within(1e-6));
  }

  @Test
  void doubtsAreSpeltOut() throws IOException {
    Outcome constant = analyze("0.1\n".repeat(500));
    assertThat(constant.err()).contains("constant or frozen: no error can be estimated");
    assertThat(constant.json().at("/columns/0/error").isNull()).isTrue();
    assertThat(analyze("1.0\n-1.1\n0.9\n-1.0\n".repeat(100)).err()).contains("floored");
    assertThat(analyze(CLEAN.lines().limit(60).collect(Collectors.joining("\n"))).err())
        .contains("a: the chain is too short");
    Outcome stuck =
        analyze(
            "replica,x\n"
                + "up,1.01\nup,0.99\n".repeat(99)
                + "down,-1.01\ndown,-0.99\n".repeat(99));
    assertThat(stuck.err()).contains("replicas disagree");
    assertThat(stuck.json().at("/columns/0/error").asDouble()).isCloseTo(1, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          cfg,x/1,0.5/2,0.1/3,0.2/3,0.7/4,0.1 | configuration 3 is on both lines 4 and 5
          x,y/0.1,0.2/0.3,nan/0.1,0.4         | line 3
          x,y/0.1,0.2/0.3/0.1,0.4             | line 3
          x,y/about 0.1,0.2/0.3,0.5/0.1,0.4   | line 2
          1,25/3,5/2,75                       | --decimal
          x;y/0,5;0,2/0.3;0,1                 | line 3
          no numbers here                     | no rows
          """)
  void whatIsAmbiguousIsRefusedWithItsLine(String lines, String cause) throws IOException {
    analyze(lines.replace('/', '\n')).assertRefused("a.txt", cause);
  }

  @Test
  void limitsAreNamed() throws IOException {
    analyze("1".repeat(3 << 20)).assertRefused("limit");
    analyze("1.5 ".repeat(20_000)).assertRefused("limit");
  }

  @Tag("slow")
  @Test
  void damageNeverGivesAnythingButACleanRefusal() throws IOException {
    Fuzz.run(
        folder,
        "# t\nreplica,cfg,x\n1,1,0.5\n1,2,0.25\n1,4,1.5\n1,5,0.1\n1,6,-2e1\n2,1,.3\n"
            .getBytes(StandardCharsets.UTF_8),
        1000,
        "analyze @fuzzed");
    byte[] header = NpyHeader.encode("<f4", List.of(16L, 2L));
    Fuzz.run(folder, Arrays.copyOf(header, header.length + 128), 100, "analyze @fuzzed");
    Fuzz.run(
        folder,
        "seed = 1\n[theory]\nname = 'u1'\nlattice = [4, 4]\ncoupling = {beta = 1.0}\n[train]\nwidth = 8\n"
            .getBytes(StandardCharsets.UTF_8),
        500,
        "run @fuzzed --show-settings");
  }

  @Test
  void standardInputIsAFileLikeAnyOther() throws IOException {
    String expected = analyze(CLEAN).out();
    InputStream usual = System.in;
    System.setIn(new ByteArrayInputStream(CLEAN.getBytes(StandardCharsets.UTF_8)));
    try {
      assertThat(Outcome.ok(folder, "analyze - --json").out()).isEqualTo(expected);
    } finally {
      System.setIn(usual);
    }
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aPipeIsReadOnce() throws IOException, InterruptedException {
    String expected = analyze(CLEAN).out();
    assertThat(new ProcessBuilder("mkfifo", "pipe").directory(folder.toFile()).start().waitFor())
        .isZero();
    Process writer =
        new ProcessBuilder("sh", "-c", "exec cat a.txt > pipe").directory(folder.toFile()).start();
    try {
      assertThat(Outcome.ok(folder, "analyze @pipe --json").out()).isEqualTo(expected);
    } finally {
      writer.destroy();
    }
  }

  @Test
  void whatIsLeftOutOfSeveralFilesIsSaid() throws IOException {
    List<String> lines = CLEAN.lines().skip(1).toList();
    Files.write(folder.resolve("one"), lines.subList(0, 500));
    Files.write(folder.resolve("two"), lines.subList(500, 1000));
    assertThat(Outcome.ok(folder, "analyze @one @two --skip 3 --omit @two:11-20").err())
        .contains(
            "read 500 rows",
            "read 490 rows",
            "--omit left out 10",
            "--skip leaves out the first 3");
  }
}
