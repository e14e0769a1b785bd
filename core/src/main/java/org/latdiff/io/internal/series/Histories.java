package org.latdiff.io.internal.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.hipparchus.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Text;
import org.latdiff.settings.AnalysisSettings.DecimalMark;

/**
 * The columns of a text file as Monte Carlo histories: split into replicas, and spaced by their
 * index.
 */
public final class Histories {
  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)(i|n|nr|no)?[_"
              + " ]?(config(uration)?|cnfg|cfg|conf|index|idx|traj(ectory)?|sweep|step|iter(ation)?|mdtu|mc_?time)([_"
              + " ]?(id|no|nr|num|number|index))?\\.?");
  private static final Pattern REPLICA =
      Pattern.compile("(?i)(replic(a|um)|rep|chain|stream|run)([_ ]?(id|no|nr|name|number))?");
  private static final int NONE = -1;

  /**
   * The most empty places that gaps may add for each row, beyond a million that are always allowed.
   */
  private static final int MOST_GAPS = 20;

  private final Path file;
  private final Columns table;
  private final List<String> notes = new ArrayList<>();
  private final int replicaColumn;
  private final int indexColumn;

  /** For each replica, the row at each evenly spaced place; −1 in a gap. */
  private final List<int[]> places = new ArrayList<>();

  private Histories(Path file, Columns table, @Nullable String index, @Nullable String replica) {
    this.file = file;
    this.table = table;
    int namedReplica = find(replica, REPLICA, "replica");
    int namedIndex = find(index, INDEX, "index");
    boolean bare =
        replica == null
            && index == null
            && width() > 2
            && table.dialect().names().stream().allMatch(String::isEmpty);
    boolean twoCounters = bare && !counts(0, NONE) && isBlocked(0) && counts(1, 0);
    this.replicaColumn = twoCounters ? 0 : namedReplica;
    int candidate = replicaColumn == 0 ? 1 : 0;
    boolean unnamed =
        index == null
            && namedIndex == NONE
            && width() > candidate + 1
            && counts(candidate, replicaColumn);
    this.indexColumn = unnamed ? candidate : namedIndex;
    if (unnamed) {
      notes.add(
          name(indexColumn)
              + " counts upwards, so it was taken as the index"
              + (twoCounters ? ", and column 1 as the replica" : "")
              + "; `index` none makes it data");
    }
    place(replicas());
  }

  /**
   * Reads a file, or refuses it with the line at fault.
   *
   * @param index the name or number of the column that counts configurations, or {@code none}; by
   *     default it is looked for
   * @param replica likewise for the column that names independent chains
   */
  public static Histories read(
      Path file, @Nullable String index, @Nullable String replica, @Nullable DecimalMark decimal) {
    Histories histories = new Histories(file, Columns.read(file, decimal), index, replica);
    if (histories.columns().isEmpty()) {
      throw new BadInputException(
          file
              + " has no column of numbers besides its index and replica; add one, or give `index`"
              + " none");
    }
    return histories;
  }

  static boolean namesARole(String name) {
    return INDEX.matcher(name).matches() || REPLICA.matcher(name).matches();
  }

  private int width() {
    return table.dialect().names().size();
  }

  /** A column's heading, or its number if it has none. */
  public String name(int column) {
    String heading = table.dialect().names().get(column);
    return heading.isEmpty() ? "column " + (column + 1) : heading;
  }

  private int find(@Nullable String given, Pattern usual, String role) {
    if (given == null) {
      return IntStream.range(0, width())
          .filter(
              c ->
                  usual.matcher(name(c)).matches()
                      && (role.equals("replica") || table.dialect().numeric().get(c)))
          .findFirst()
          .orElse(NONE);
    }
    return given.equals("none")
        ? NONE
        : IntStream.range(0, width())
            .filter(c -> name(c).equals(given) || String.valueOf(c + 1).equals(given))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        Text.unknown(
                                role + " column",
                                given,
                                IntStream.range(0, width()).mapToObj(this::name).toList())
                            + ", a column's number, or none"));
  }

  /** Whether a column holds whole numbers that nearly always rise, which no observable does. */
  private boolean counts(int column, int replica) {
    int rises = 0;
    int steps = 0;
    for (int row = 0; row < table.rows(); row++) {
      if (table.value(column, row) != Math.rint(table.value(column, row))) {
        return false;
      }
      if (row > 0
          && (replica == NONE || table.value(replica, row) == table.value(replica, row - 1))) {
        steps++;
        rises += table.value(column, row) > table.value(column, row - 1) ? 1 : 0;
      }
    }
    return table.dialect().numeric().get(column) && steps > 2 && rises >= 0.75 * steps;
  }

  private boolean isBlocked(int column) {
    return IntStream.range(1, table.rows())
        .allMatch(
            row ->
                table.value(column, row) == Math.rint(table.value(column, row))
                    && table.value(column, row) >= table.value(column, row - 1));
  }

  private List<int[]> replicas() {
    if (replicaColumn == NONE) {
      return List.of(IntStream.range(0, table.rows()).toArray());
    }
    Map<Double, IntStream.Builder> rows = new LinkedHashMap<>();
    for (int row = 0; row < table.rows(); row++) {
      rows.computeIfAbsent(required(replicaColumn, row), unused -> IntStream.builder()).add(row);
    }
    return rows.values().stream().map(builder -> builder.build().toArray()).toList();
  }

  private double required(int column, int row) {
    double value = table.value(column, row);
    if (Double.isNaN(value)) {
      throw new BadInputException(
          Text.format("%s, line %d: %s is empty; fill it in", file, table.line(row), name(column)));
    }
    return value;
  }

  private long index(int row) {
    double value = required(indexColumn, row);
    if (value != Math.rint(value) || Math.abs(value) > 1e15) {
      throw new BadInputException(
          Text.format(
              "%s, line %d: the index %s is %s; number the configurations with whole numbers, or"
                  + " give `index` none",
              file, table.line(row), name(indexColumn), value));
    }
    return (long) value;
  }

  /** The stride is the greatest common divisor of the steps, and τ_int is counted in it. */
  private void place(List<int[]> replicas) {
    if (indexColumn == NONE) {
      places.addAll(replicas);
      return;
    }
    long stride = 0;
    List<LongSummaryStatistics> ranges = new ArrayList<>();
    for (int[] rows : replicas) {
      ranges.add(Arrays.stream(rows).mapToLong(this::index).summaryStatistics());
      for (int i = 1; i < rows.length && stride != 1; i++) {
        stride = ArithmeticUtils.gcd(stride, index(rows[i]) - index(rows[i - 1]));
      }
    }
    long step = Math.max(1, stride);
    double total =
        ranges.stream()
            .mapToDouble(range -> (double) (range.getMax() - range.getMin()) / (double) step + 1)
            .sum();
    if (total > Math.min(1e9, 1e6 + (double) MOST_GAPS * table.rows())) {
      throw new BadInputException(
          Text.format(
              "%s: the index %s is almost all gaps, with %d rows in %.3g places; mend a stray"
                  + " number, or give `index` none",
              file, name(indexColumn), table.rows(), total));
    }
    Require.heap(
        "histories of " + (long) total + " places", 36 * total + 8.0 * width() * table.rows());
    for (int r = 0; r < replicas.size(); r++) {
      places.add(spaced(replicas.get(r), ranges.get(r), step));
    }
    if (step > 1) {
      notes.add(
          Text.format(
              "the index has a stride of %d, which is the unit of tau_int and the window", step));
    }
    if (total > table.rows()) {
      notes.add(
          Text.format(
              "the index has gaps: %d configurations are missing, and join no pair in the"
                  + " autocorrelation",
              (long) total - table.rows()));
    }
  }

  private int[] spaced(int[] rows, LongSummaryStatistics range, long step) {
    int[] spaced = new int[(int) ((range.getMax() - range.getMin()) / step + 1)];
    Arrays.fill(spaced, NONE);
    for (int row : rows) {
      int place = (int) ((index(row) - range.getMin()) / step);
      if (spaced[place] != NONE) {
        throw new BadInputException(
            Text.format(
                "%s: configuration %d is on both lines %d and %d; delete one, or if a new run"
                    + " begins there, add a column named replica",
                file, index(row), table.line(spaced[place]), table.line(row)));
      }
      spaced[place] = row;
    }
    return spaced;
  }

  /** The columns that hold measurements. */
  public List<Integer> columns() {
    return IntStream.range(0, width())
        .filter(
            c ->
                c != indexColumn
                    && c != replicaColumn
                    && table.dialect().numeric().get(c)
                    && emptyCells(c) < table.rows())
        .boxed()
        .toList();
  }

  /** How many of a column's cells are empty, and so gaps in it. */
  public int emptyCells(int column) {
    return (int)
        IntStream.range(0, table.rows())
            .filter(row -> Double.isNaN(table.value(column, row)))
            .count();
  }

  /** A column, replica by replica, with a NaN in each gap. */
  public List<double[]> replicasOf(int column) {
    return places.stream()
        .map(
            rows ->
                Arrays.stream(rows)
                    .mapToDouble(row -> row == NONE ? Double.NaN : table.value(column, row))
                    .toArray())
        .filter(replica -> !Arrays.stream(replica).allMatch(Double::isNaN))
        .toList();
  }

  /** What was found and chosen, for the user to check. */
  public List<String> notes() {
    List<String> all = new ArrayList<>();
    all.add(
        Text.format(
            "read %d rows from line %d on, in %d replica%s",
            table.rows(),
            table.dialect().firstLine(),
            places.size(),
            places.size() == 1 ? "" : "s"));
    all.addAll(notes);
    IntStream.range(0, width())
        .filter(c -> c != replicaColumn && !table.dialect().numeric().get(c))
        .forEach(c -> all.add(name(c) + " holds text, and is left out"));
    IntStream.range(0, width())
        .filter(c -> emptyCells(c) == table.rows())
        .forEach(c -> all.add(name(c) + " is empty, and is left out"));
    return all;
  }
}
