package org.latdiff.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.Workflow;

/** How often {@code analyze} doubts a sound history, and how often its errors cover the truth. */
final class HealthyHistories {
  private static final int HISTORIES = 1000;
  private static final double[] TIMES = {0.5, 1, 2, 5, 10, 25};

  /** The chance that a standard normal exceeds 1. */
  private static final double TAIL = 0.15865525393145707;

  /** A function of a standard normal, with its exact mean. */
  private enum Shape {
    NORMAL(x -> 0.59 + 0.003 * x, 0.59),
    SQUARE(x -> x * x, 1),
    LOG_NORMAL(x -> Math.exp(0.7 * x), Math.exp(0.7 * 0.7 / 2)),
    CHARGE(x -> Math.rint(1.5 * x), 0),
    RARE_CHARGE(x -> Math.rint(0.4 * x), 0),
    INDICATOR(x -> x > 1 ? 1 : 0, TAIL);

    @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
    private final DoubleUnaryOperator function;

    private final double mean;

    Shape(DoubleUnaryOperator function, double mean) {
      this.function = function;
      this.mean = mean;
    }
  }

  /**
   * A column: a function of the sum of a fast and a slow AR(1) chain.
   *
   * @param slowShare of the variance; 0 for a single scale
   * @param every how many rows pass from one measurement to the next
   */
  private record Observable(Shape shape, double fast, double slow, double slowShare, int every) {
    static Observable random(Rng random) {
      double fast = TIMES[random.below(TIMES.length)];
      boolean twoScales = fast <= 5 && random.uniform() < 0.5;
      return new Observable(
          List.of(Shape.values()).get(random.below(Shape.values().length)),
          fast,
          fast * random.uniform(4, 20),
          twoScales ? random.uniform(0.1, 0.5) : 0,
          random.uniform() < 0.1 ? 5 : 1);
    }

    /** τ_int of the sum in rows, which bounds that of any function of it. */
    double tauInt() {
      return Math.max(every / 2.0, (1 - slowShare) * fast + slowShare * slow);
    }

    double[] draw(int length, Rng random) {
      double[] a = chain(fast, length, random);
      double[] b = chain(slow, length, random);
      Arrays.setAll(
          a,
          i ->
              shape.function.applyAsDouble(
                  Math.sqrt(1 - slowShare) * a[i] + Math.sqrt(slowShare) * b[i]));
      return a;
    }
  }

  private HealthyHistories() {}

  static String report() throws IOException {
    Path file = Files.createTempFile("history", ".csv");
    Map<String, Integer> codes = new TreeMap<>();
    Map<String, List<Boolean>> covered = new TreeMap<>();
    int doubted = 0;
    try {
      for (int trial = 0; trial < HISTORIES; trial++) {
        Rng random = Rng.of(1, "healthy histories", trial);
        List<Observable> columns =
            Stream.generate(() -> Observable.random(random)).limit(1 + random.below(4)).toList();
        write(file, columns, random);
        Results results = Workflow.create().threads(1).analyze(List.of(file), Settings.NONE);
        doubted += results.trusted() ? 0 : 1;
        results.checks().stream()
            .map(check -> Text.word(check.severity()) + " " + check.code())
            .distinct()
            .forEach(code -> codes.merge(code, 1, Integer::sum));
        for (int c = 0; c < columns.size(); c++) {
          Observable column = columns.get(c);
          Estimate estimate = Objects.requireNonNull(results.estimates().get("x" + c));
          for (String group :
              List.of(
                  "all",
                  column.slowShare() > 0 ? "scales: two" : "scales: one",
                  "shape: " + Text.word(column.shape()))) {
            covered
                .computeIfAbsent(group, unused -> new ArrayList<>())
                .add(Math.abs(estimate.value() - column.shape().mean) <= estimate.error());
          }
        }
      }
    } finally {
      Files.delete(file);
    }
    return Text.format(
            "%d of %d histories are not trusted; histories with each warning: %s\n",
            doubted, HISTORIES, codes)
        + covered.entrySet().stream()
            .map(group -> coverage(group.getKey(), group.getValue()))
            .collect(Collectors.joining("\n"));
  }

  private static String coverage(String group, List<Boolean> covered) {
    double share = (double) Collections.frequency(covered, true) / covered.size();
    return Text.format(
        "%-20s %5d columns, %.1f%% +- %.1f%% within one error",
        group, covered.size(), 100 * share, 100 * Math.sqrt(share * (1 - share) / covered.size()));
  }

  /** Stationary from its first value, with unit variance and this τ_int. */
  private static double[] chain(double tauInt, int length, Rng random) {
    double rho = (2 * tauInt - 1) / (2 * tauInt + 1);
    double[] x = new double[length];
    random.gaussians(x);
    for (int i = 1; i < length; i++) {
      x[i] = rho * x[i - 1] + Math.sqrt(1 - rho * rho) * x[i];
    }
    return x;
  }

  /**
   * One to eight replicas of 200 to 2000 times the longest τ_int, each with its own stride. Some
   * lose 2% of their rows.
   */
  private static void write(Path file, List<Observable> columns, Rng random) throws IOException {
    double slowest = columns.stream().mapToDouble(Observable::tauInt).max().orElseThrow();
    int replicas = new int[] {1, 1, 1, 2, 4, 8}[random.below(6)];
    double lost = random.uniform() < 0.2 ? 0.02 : 0;
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write(
          IntStream.range(0, columns.size())
              .mapToObj(c -> ",x" + c)
              .collect(Collectors.joining("", "replica,traj", "\n")));
      for (int replica = 0; replica < replicas; replica++) {
        int length = (int) (200 * slowest * Math.pow(10, random.uniform()));
        double stride = new double[] {1, 1, 4, 10, 0.5}[random.below(5)];
        List<double[]> values =
            columns.stream().map(column -> column.draw(length, random)).toList();
        for (int row = 0; row < length; row++) {
          StringBuilder line = new StringBuilder().append(replica).append(',').append(stride * row);
          for (int c = 0; c < columns.size(); c++) {
            line.append(',')
                .append(
                    row % columns.get(c).every() == 0
                        ? String.valueOf((float) values.get(c)[row])
                        : "");
          }
          out.write(random.uniform() < lost ? "" : line + "\n");
        }
      }
    }
  }
}
