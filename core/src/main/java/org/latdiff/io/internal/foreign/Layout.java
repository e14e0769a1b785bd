package org.latdiff.io.internal.foreign;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings.End;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;

/**
 * One reading of an array's axes.
 *
 * @param batched whether the first axis counts configurations
 * @param componentAxis the axis of the links' directions or of a scalar's one channel; −1 if there
 *     is none
 */
record Layout(boolean batched, int componentAxis, List<Integer> latticeAxes, Lattice lattice) {
  /**
   * Every reading of a shape that gives a theory its fields.
   *
   * @param alone whether this is the only array, and so holds all the configurations
   */
  static List<Layout> readings(
      List<Long> shape, boolean alone, Theory example, Optional<Lattice> given, @Nullable End end) {
    Set<Layout> readings = new LinkedHashSet<>();
    boolean links = Spaces.of(example).isOnLinks();
    for (int first = 0; first <= Math.min(1, shape.size()); first++) {
      for (int component : new int[] {-1, first, shape.size() - 1}) {
        boolean chosen =
            !links || end == null || component == (end == End.FIRST ? first : shape.size() - 1);
        if (chosen && (component == -1 || (component >= first && component < shape.size()))) {
          reading(shape, first == 1, component, example, given).ifPresent(readings::add);
        }
      }
    }
    // One array is a whole ensemble, and each of many is one configuration, unless nothing else
    // fits.
    List<Layout> usual = readings.stream().filter(layout -> layout.batched() == alone).toList();
    boolean doubtful =
        !alone && given.isEmpty() && usual.stream().anyMatch(Layout::hasAnOddFirstAxis);
    return usual.isEmpty() && alone && given.isEmpty() && !links
        ? List.of()
        : usual.isEmpty() || doubtful ? List.copyOf(readings) : usual;
  }

  /** A long axis before two equal ones may be time, or may count configurations. */
  private boolean hasAnOddFirstAxis() {
    return lattice.dimension() >= 3
        && latticeAxes.get(0) == 0
        && lattice.extent(0) != lattice.extent(1);
  }

  private static Optional<Layout> reading(
      List<Long> shape, boolean batched, int component, Theory example, Optional<Lattice> given) {
    List<Integer> axes =
        IntStream.range(batched ? 1 : 0, shape.size())
            .filter(axis -> axis != component)
            .boxed()
            .toList();
    int[] extents =
        axes.stream()
            .mapToInt(axis -> (int) Math.min(Integer.MAX_VALUE, shape.get(axis)))
            .toArray();
    boolean links = Spaces.of(example).isOnLinks();
    boolean componentFits =
        component < 0 ? !links : shape.get(component) == (links ? extents.length : 1);
    // Unless the user says otherwise, an axis of length 1 is a channel and no part of the lattice.
    boolean latticeFits =
        given
            .map(lattice -> Arrays.equals(lattice.extents(), extents))
            .orElse(Arrays.stream(extents).allMatch(extent -> extent > 1));
    if (!componentFits
        || !latticeFits
        || (extents.length == 0) != (example.lattice().dimension() == 0)) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          new Layout(batched, component, axes, example.on(Lattice.of(extents)).lattice()));
    } catch (BadInputException notALatticeOfThisTheory) {
      return Optional.empty();
    }
  }

  /** Such as {@code (configuration, direction, L0, L1) on 8x8}. */
  String describe(boolean links) {
    int count = latticeAxes.size() + (batched ? 1 : 0) + (componentAxis < 0 ? 0 : 1);
    return IntStream.range(0, count)
            .mapToObj(
                axis ->
                    axis == componentAxis
                        ? links ? "direction" : "channel"
                        : latticeAxes.contains(axis)
                            ? "L" + latticeAxes.indexOf(axis)
                            : "configuration")
            .collect(Collectors.joining(", ", "(", ")"))
        + (lattice.dimension() == 0 ? "" : " on " + lattice);
  }
}
