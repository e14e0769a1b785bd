package org.latdiff.exchange.internal.shape;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/**
 * One reading of an array's axes.
 *
 * @param configurationAxis −1 if the array is a single configuration
 * @param chainAxis −1 if there is none
 * @param spans for each axis of the array, the axes of a stored field that it runs over, in C order
 */
public record Layout(
    int configurationAxis, int chainAxis, List<List<Integer>> spans, Lattice lattice) {
  /** Whether several axes of a field share one of the array. */
  boolean isFlat() {
    return spans.stream().anyMatch(span -> span.size() > 1);
  }

  /** The value of {@code axes} that asks for this reading. */
  public String order() {
    return IntStream.range(0, spans.size())
        .mapToObj(
            axis ->
                axis == configurationAxis ? "configuration" : axis == chainAxis ? "chain" : "field")
        .distinct()
        .collect(Collectors.joining(",", "", spans.size() == batchAxes() ? ",field" : ""));
  }

  private int batchAxes() {
    return (configurationAxis < 0 ? 0 : 1) + (chainAxis < 0 ? 0 : 1);
  }

  /** Such as {@code (configuration, direction, L0, L1) on 8x8}. */
  public String describe(boolean links) {
    return IntStream.range(0, spans.size())
            .mapToObj(axis -> name(axis, links ? 1 : 0))
            .collect(Collectors.joining(", ", "(", ")"))
        + (lattice.dimension() == 0 ? "" : " on " + lattice);
  }

  private String name(int axis, int first) {
    if (spans.get(axis).isEmpty()) {
      return axis == configurationAxis ? "configuration" : axis == chainAxis ? "chain" : "channel";
    }
    return spans.get(axis).stream()
        .map(
            own ->
                own < first
                    ? "direction"
                    : own - first < lattice.dimension() ? "L" + (own - first) : "component")
        .collect(Collectors.joining("*"));
  }
}
