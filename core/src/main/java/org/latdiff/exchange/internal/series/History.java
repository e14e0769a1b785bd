package org.latdiff.exchange.internal.series;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.util.internal.Text;

/**
 * One observable along all its replicas.
 *
 * @param column its place in the file, counted from 1
 */
public record History(String name, int column, List<Strand> strands) {
  /**
   * The weights along each replica, in units of the largest if they were logarithms; none if there
   * are none.
   */
  public List<double[]> weights() {
    List<double[]> cells =
        strands.stream().map(Strand::weights).filter(own -> own.length > 0).toList();
    if (!strands.get(0).hasLogWeights()) {
      return cells;
    }
    double largest = cells.stream().flatMapToDouble(Arrays::stream).max().orElseThrow();
    return cells.stream()
        .map(logs -> Arrays.stream(logs).map(log -> StrictMath.exp(log - largest)).toArray())
        .toList();
  }

  private Stream<Spacing> spacings() {
    return strands.stream().filter(strand -> strand.size() > 1).map(Strand::spacing);
  }

  /**
   * The step of the index, or without one the number of rows, in which τ_int is counted; NaN unless
   * there is one for all replicas.
   */
  public double stride() {
    List<Double> strides = spacings().map(Spacing::stride).distinct().toList();
    return strides.size() == 1 ? strides.get(0) : Double.NaN;
  }

  /** How the measurements are spaced, where that is not plain. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (spacings().anyMatch(spacing -> Double.isNaN(spacing.stride()))) {
      notes.add(
          "the measurements are unevenly spaced, so tau_int and the window count measurements");
    } else if (spacings().anyMatch(spacing -> spacing.stride() != 1)) {
      notes.add(
          Double.isNaN(stride())
              ? "the replicas differ in their strides, and tau_int and the window count each in its"
                  + " own"
              : Text.format(
                  "the measurements have a stride of %s, which is the unit of tau_int and the"
                      + " window",
                  Text.number(stride())));
    }
    int uneven = spacings().mapToInt(Spacing::uneven).sum();
    if (uneven > 0) {
      notes.add(
          (uneven == 1 ? "one step is" : uneven + " steps are")
              + " no multiple of the stride, and counted as the nearest");
    }
    if (spacings().anyMatch(spacing -> spacing.absent() > 0)) {
      notes.add(
          Text.format(
              "there are gaps: %d configurations are missing, and join no pair in the"
                  + " autocorrelation",
              spacings().mapToLong(Spacing::absent).sum()));
    }
    return notes;
  }
}
