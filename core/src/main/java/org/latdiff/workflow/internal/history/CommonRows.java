package org.latdiff.workflow.internal.history;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalDouble;
import java.util.stream.DoubleStream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.export.Fluctuations;
import org.latdiff.exchange.internal.series.History;
import org.latdiff.exchange.internal.series.Strand;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;

/**
 * Lays the columns of a history on the rows that any of them has, so that they can be combined.
 *
 * <p>A column that is measured less often shares each deviation among the rows up to its next
 * measurement. That leaves its sum as it is, and the series has no empty lags on which the window
 * of the Γ method would close.
 */
final class CommonRows {
  /** The positions in each replica, by its name. */
  private final Map<String, double[]> grids = new LinkedHashMap<>();

  private CommonRows(Collection<History> columns) {
    Map<String, Integer> unindexed = new HashMap<>();
    for (History column : columns) {
      for (Strand strand : column.strands()) {
        grids.merge(strand.name(), strand.positions(), CommonRows::union);
        int rows = strand.unindexedRows().orElse(0);
        if (Math.abs(unindexed.computeIfAbsent(strand.name(), unused -> rows) - rows) > 1) {
          throw new BadInputException(
              column.name()
                  + " has another number of rows than the rest, and no index shows which"
                  + " fluctuations belong together; add a column that counts the configurations,"
                  + " and give it as `index`");
        }
      }
    }
  }

  private static double[] union(double[] a, double[] b) {
    return Arrays.equals(a, b)
        ? a
        : DoubleStream.concat(Arrays.stream(a), Arrays.stream(b)).sorted().distinct().toArray();
  }

  /** The series of these columns, by name. The same numbers always make the same source. */
  static Fluctuations of(Map<String, History> columns) {
    CommonRows common = new CommonRows(columns.values());
    List<Integer> replicas = common.grids.values().stream().map(grid -> grid.length).toList();
    int rows = replicas.stream().mapToInt(length -> length).sum();
    Require.heap("the fluctuations of " + rows + " rows", 8.0 * rows * (columns.size() + 4));
    Map<String, double[]> series = new LinkedHashMap<>();
    columns.forEach((name, column) -> series.put(name, common.spread(column, rows)));
    String numbers = replicas + " " + series.values().stream().map(Arrays::hashCode).toList();
    return new Fluctuations(
        "history-" + Disk.digest(numbers.getBytes(StandardCharsets.UTF_8)).substring(0, 16),
        replicas,
        series,
        OptionalDouble.empty(),
        true);
  }

  private double[] spread(History column, int rows) {
    List<double[]> own = ColumnAnalysis.linearised(column);
    int count = own.stream().mapToInt(replica -> replica.length).sum();
    double mean = own.stream().mapToDouble(Sums::total).sum() / count;
    Map<String, Integer> starts = new HashMap<>();
    int start = 0;
    for (Map.Entry<String, double[]> grid : grids.entrySet()) {
      starts.put(grid.getKey(), start);
      start += grid.getValue().length;
    }
    double[] series = new double[rows];
    Arrays.fill(series, mean);
    for (int r = 0; r < own.size(); r++) {
      Strand strand = column.strands().get(r);
      double[] grid = Objects.requireNonNull(grids.get(strand.name()));
      int offset = Objects.requireNonNull(starts.get(strand.name()));
      double[] positions = strand.positions();
      int to = Arrays.binarySearch(grid, positions[0]);
      for (int i = 0; i < positions.length; i++) {
        int from = to;
        to = i + 1 < positions.length ? Arrays.binarySearch(grid, positions[i + 1]) : grid.length;
        double share = (own.get(r)[i] - mean) * rows / count / (to - from);
        Arrays.fill(series, offset + from, offset + to, mean + share);
      }
    }
    return series;
  }
}
