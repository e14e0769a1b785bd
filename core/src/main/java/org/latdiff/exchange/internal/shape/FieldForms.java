package org.latdiff.exchange.internal.shape;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.settings.ImportSettings.End;
import org.latdiff.space.internal.FieldSpace;

/**
 * The ways in which an array may hold one field. A stored field has an axis of directions if it is
 * on links, then those of its lattice, then those of one value, as a matrix has.
 *
 * @param value the extents of one value
 */
record FieldForms(boolean links, List<Integer> value, Optional<End> directionAxis) {
  static FieldForms of(FieldSpace space, Optional<End> directionAxis) {
    int first = (space.isOnLinks() ? 1 : 0) + space.lattice().dimension();
    return new FieldForms(
        space.isOnLinks(),
        Arrays.stream(space.shape()).skip(first).boxed().toList(),
        directionAxis);
  }

  /**
   * The lattices whose axes a shape may show. An axis of length 1 is a channel, and none of them.
   */
  List<List<Long>> latticesIn(List<Long> shape) {
    int end = shape.size() - value.size();
    return Stream.of(new int[] {0, end}, new int[] {1, end}, new int[] {0, end - 1})
        .filter(range -> range[0] <= range[1])
        .map(range -> shape.subList(range[0], range[1]))
        .filter(extents -> extents.stream().allMatch(extent -> extent > 1))
        .toList();
  }

  /**
   * Each way for a shape to be a field on a lattice, as the spans of a {@link Layout}.
   *
   * @param order the lattice's axes as the shape has them
   */
  List<List<List<Integer>>> matching(List<Long> shape, List<Long> lattice, List<Integer> order) {
    List<Long> stored = new ArrayList<>(lattice);
    if (links) {
      stored.add(0, (long) lattice.size());
    }
    value.forEach(extent -> stored.add((long) extent));
    return forms(order).stream()
        .filter(
            form ->
                form.stream()
                    .map(span -> span.stream().map(stored::get).reduce(1L, (a, b) -> a * b))
                    .toList()
                    .equals(shape))
        .toList();
  }

  private List<List<List<Integer>>> forms(List<Integer> order) {
    int dimension = order.size();
    int first = links ? 1 : 0;
    List<List<Integer>> sites = order.stream().map(axis -> List.of(first + axis)).toList();
    List<List<Integer>> inner = apart(first + dimension, value.size());
    List<List<Integer>> extra = List.of(links ? List.of(0) : List.of());
    List<List<List<Integer>>> forms = new ArrayList<>();
    for (List<List<Integer>> lattice :
        dimension > 1 ? List.of(sites, merged(sites)) : List.of(sites)) {
      if (!links) {
        forms.add(joined(lattice, List.of(), inner));
      }
      if (directionAxis.orElse(End.FIRST) == End.FIRST) {
        forms.add(joined(extra, lattice, inner));
      }
      if (directionAxis.orElse(End.LAST) == End.LAST) {
        forms.add(joined(lattice, extra, inner));
      }
    }
    if (links || !value.isEmpty()) {
      forms.addAll(forms.stream().map(FieldForms::merged).toList());
    }
    return forms.stream().distinct().toList();
  }

  private static List<List<Integer>> apart(int first, int count) {
    return IntStream.range(first, first + count).mapToObj(List::of).toList();
  }

  private static List<List<Integer>> merged(List<List<Integer>> spans) {
    return List.of(spans.stream().flatMap(List::stream).toList());
  }

  private static List<List<Integer>> joined(
      List<List<Integer>> a, List<List<Integer>> b, List<List<Integer>> c) {
    return Stream.of(a, b, c).flatMap(List::stream).toList();
  }
}
