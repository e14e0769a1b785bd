package org.latdiff.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Consumer;

/** What an example prints. */
final class Printed {
  private Printed() {}

  static List<String> printedBy(Consumer<String[]> main, String... args) {
    PrintStream original = System.out;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
    try {
      main.accept(args);
    } finally {
      System.setOut(original);
    }
    return bytes.toString(StandardCharsets.UTF_8).lines().toList();
  }

  /** Within four of the errors that it prints, as in 0.5470(31), which must be below a bound. */
  static void assertAgrees(String printed, double truth, double largestError) {
    BigDecimal value = new BigDecimal(printed.replaceFirst("\\(.*", ""));
    double error =
        new BigDecimal(printed.replaceAll(".*\\(|\\)", ""))
            .movePointLeft(value.scale())
            .doubleValue();
    assertThat(error).as("the error of %s", printed).isPositive().isLessThan(largestError);
    assertThat(value.doubleValue()).isCloseTo(truth, within(4 * error));
  }
}
