package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import org.latdiff.io.internal.files.Disk;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What a command printed, and its exit status. */
record Outcome(int status, String out, String err) {
  /** Runs the words of a line, in which {@code @} stands for the folder. */
  static Outcome of(Path folder, String line) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status = Latdiff.execute(new Console(out, err, 0), words(folder, line));
    return new Outcome(status, out.toString(), err.toString());
  }

  static String[] words(Path folder, String line) {
    return Arrays.stream(line.split(" "))
        .filter(word -> !word.isEmpty())
        .map(word -> word.replace("@", folder + "/"))
        .toArray(String[]::new);
  }

  /** Runs a command that must succeed. */
  static Outcome ok(Path folder, String line) {
    Outcome outcome = of(folder, line);
    assertThat(outcome.status()).as(outcome.err()).isZero();
    return outcome;
  }

  static void assertSameFiles(Path one, Path other) {
    assertThat(Disk.names(one)).isNotEmpty().isEqualTo(Disk.names(other));
    Disk.names(one)
        .forEach(name -> assertThat(one.resolve(name)).hasSameBinaryContentAs(other.resolve(name)));
  }

  JsonNode json() {
    return new JsonMapper().readTree(out);
  }

  /** The value lies within four of its errors of the truth, and that error is below a bound. */
  static void assertAgrees(JsonNode estimate, double truth, double largestError) {
    double error = estimate.path("error").asDouble();
    assertThat(error).as("the error of %s", estimate).isPositive().isLessThan(largestError);
    assertThat(estimate.path("value").asDouble()).isCloseTo(truth, within(4 * error));
  }

  void assertRefused(String... words) {
    assertThat(err).startsWith("latdiff: ").hasLineCount(1);
    Arrays.stream(words).forEach(assertThat(err)::contains);
    assertThat(status).isEqualTo(2);
    assertThat(out).isEmpty();
  }
}
