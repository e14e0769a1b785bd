package org.latdiff.workflow.internal.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Chains;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;

/**
 * Writes small histories, and holds what comes of them against the Γ method on the bare numbers.
 */
record HistoryFiles(Path folder) {
  static String rows(String heading, int count, IntFunction<String> row) {
    return IntStream.range(0, count)
        .mapToObj(i -> row.apply(i) + "\n")
        .collect(Collectors.joining("", heading.isEmpty() ? "" : heading + "\n", ""));
  }

  /** A plaquette, with the five decimals that {@link #cell} writes. */
  static double[] plaquette(int length, long seed) {
    return Arrays.stream(Chains.autoregressive(0.8, length, seed))
        .map(x -> Math.rint(59_000 + 300 * x) / 1e5)
        .toArray();
  }

  static String cell(double value) {
    return Text.format("%.5f", value);
  }

  static void assertGives(Results results, String name, double[]... replicas) {
    Estimate expected = GammaMethod.analyse(List.of(replicas)).estimate();
    assertThat(results.estimates()).containsKey(name);
    assertThat(results.estimates().get(name).value()).isCloseTo(expected.value(), within(1e-12));
    assertThat(results.estimates().get(name).error()).isCloseTo(expected.error(), within(1e-12));
  }

  static Warning warning(Results results, String code) {
    assertThat(results.checks()).extracting(Warning::code).containsOnlyOnce(code);
    return results.checks().stream()
        .filter(check -> check.code().equals(code))
        .findAny()
        .orElseThrow();
  }

  Path write(String name, byte[] bytes) {
    try {
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path write(String name, String text) {
    return write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Results analyze(String text) {
    return analyze(text, Settings.NONE);
  }

  Results analyze(String text, Settings settings) {
    return analyze(settings, write("history.txt", text));
  }

  static Results analyze(Settings settings, Path... files) {
    return Workflow.create().threads(1).analyze(List.of(files), settings);
  }
}
