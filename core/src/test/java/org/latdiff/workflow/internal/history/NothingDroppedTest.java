package org.latdiff.workflow.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.workflow.internal.history.HistoryFiles.cell;
import static org.latdiff.workflow.internal.history.HistoryFiles.plaquette;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.Histories;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Text;

/** Each token of a row, and each row of a file, is either used or named to the user. */
class NothingDroppedTest {
  private static final int ROWS = 40;

  /** The series that were read, and all that the user was told. */
  private record Reading(List<double[]> series, String said) {
    boolean uses(double[] values) {
      return series.stream().anyMatch(read -> Arrays.equals(read, values));
    }
  }

  private static Reading read(List<String> lines) throws IOException {
    Path file = Files.write(Files.createTempFile("history", ".txt"), lines);
    try {
      Histories histories = Histories.read(List.of(file), Settings.NONE);
      return new Reading(
          histories.observables().stream().map(one -> one.get().strands().get(0).values()).toList(),
          Stream.concat(
                  histories.notes().stream(), histories.warnings().stream().map(Warning::text))
              .collect(Collectors.joining("\n")));
    } catch (BadInputException e) {
      return new Reading(List.of(), String.valueOf(e.getMessage()));
    } finally {
      Files.delete(file);
    }
  }

  /** The values of a token have three decimals, either sign, and a range of their own. */
  private static double[] values(int token) {
    return Arrays.stream(plaquette(ROWS, token))
        .map(v -> Math.copySign(Math.rint(1e5 * (v - 0.55)) + 1e4 * token, Math.sin(1e5 * v)) / 1e3)
        .toArray();
  }

  /** In a token, A and B stand for numbers, and S for B with a space after its sign. */
  private static List<String> lines(List<String> tokens, String separator, String brackets) {
    List<double[]> values = IntStream.range(0, 8).mapToObj(NothingDroppedTest::values).toList();
    List<String> lines = new ArrayList<>();
    for (int row = 0; row < ROWS; row++) {
      List<String> cells = new ArrayList<>();
      for (int t = 0; t < tokens.size(); t++) {
        double b = values.get(2 * t + 1)[row];
        cells.add(
            tokens
                .get(t)
                .replace("A", cell(values.get(2 * t)[row]))
                .replace("B", Text.format("%+.3f", b))
                .replace("S", (b < 0 ? "- " : "+ ") + Math.abs(b)));
      }
      lines.add(brackets.replace("_", String.join(separator, cells)));
    }
    return lines;
  }

  @Provide
  Arbitrary<List<String>> tokens() {
    return Arbitraries.of(
            "A",
            "AD+00",
            "A*^0",
            "key=A",
            "key = A",
            "key:A",
            "\"key\": A",
            "[A]",
            "f(A)",
            "\"A\"",
            "<p>A</p>",
            "(A,B)",
            "( A , B )",
            "(ABj)",
            "A Sim",
            "A S*I",
            "[A, B]",
            "{A,B}",
            "word",
            "Afm",
            "A(12)",
            "A%")
        .list()
        .ofMinSize(1)
        .ofMaxSize(4);
  }

  @Provide
  Arbitrary<String> separators() {
    return Arbitraries.of(" ", "\t", ",", ", ", ";", " | ", " : ");
  }

  @Provide
  Arbitrary<String> brackets() {
    return Arbitraries.of("_", "[_]", "{_},", "pion [_]", "[ _ ]", "12:00:01 _", "_ # remark");
  }

  @Property(tries = 200, seed = "1")
  void eachTokenIsUsedOrNamed(
      @ForAll("tokens") List<String> tokens,
      @ForAll("separators") String separator,
      @ForAll("brackets") String brackets)
      throws IOException {
    Reading reading = read(lines(tokens, separator, brackets));
    String all = String.join("", tokens);
    if (reading.series().isEmpty()) {
      // Only numbers with a suffix, or none at all, may get a file refused.
      assertThat(all).as(reading.said()).matches("(word)+|.*A(fm|\\(|%).*");
      return;
    }
    int used = 0;
    for (int t = 0; t < tokens.size(); t++) {
      String token = tokens.get(t);
      if (token.matches("word|A(fm|\\(|%).*")) {
        assertThat(reading.said()).contains(token.equals("word") ? token : cell(values(2 * t)[0]));
        continue;
      }
      for (int part = 0; part < (token.matches(".*[BS].*") ? 2 : 1); part++, used++) {
        assertThat(reading.uses(values(2 * t + part))).as(reading.said()).isTrue();
      }
    }
    assertThat(reading.series()).hasSize(used);
    assertThat(reading.said().contains("comments")).isEqualTo(brackets.contains("#"));
  }

  @Property(tries = 150, seed = "1")
  void eachRowIsUsedOrNamed(
      @ForAll("separators") String separator,
      @ForAll("brackets") String brackets,
      @ForAll("strays") String stray,
      @ForAll @IntRange(max = ROWS) int place)
      throws IOException {
    List<String> lines = lines(List.of("A", "A"), separator, brackets.replace(" # remark", ""));
    lines.add(place, stray.replace("_", lines.get(0)).replace(" ", separator));
    Reading reading = read(lines);
    boolean used = reading.series().stream().anyMatch(series -> series.length == ROWS + 1);
    boolean refused = reading.series().isEmpty();
    // A refusal names the first line that does not fit the stray one, or the stray one itself.
    assertThat(used || reading.said().matches("(?s).*line " + (refused ? "\\d" : place + 1) + ".*"))
        .as(reading.said())
        .isTrue();
    assertThat(used || refused || reading.uses(values(0))).isTrue();
  }

  @Provide
  Arbitrary<String> strays() {
    return Arbitraries.of("_", "_ 7.5", "restart 7.5", "7.5", "nan nan", "#N/A 7.5", "x 7.5 y 2.5");
  }
}
