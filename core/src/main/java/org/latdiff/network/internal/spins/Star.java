package org.latdiff.network.internal.spins;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/**
 * The steps from a site to its neighbours. Direction 2μ goes forwards along axis μ, and 2μ + 1
 * backwards. Steps that a symmetry relates are of one kind, and share their weights.
 */
record Star(Lattice lattice, SpinKind spins) {
  int count() {
    return 2 * lattice.dimension();
  }

  IntStream directions() {
    return IntStream.range(0, count());
  }

  static int opposite(int direction) {
    return direction ^ 1;
  }

  int step(int site, int direction) {
    return direction % 2 == 0
        ? lattice.forward(site, direction / 2)
        : lattice.backward(site, direction / 2);
  }

  /** The first direction that is like this one. */
  int kind(int direction) {
    return (spins.exchange() ? 0 : direction / 2 * 2) + (spins.reflection() ? 0 : direction % 2);
  }

  /** Some directions, kind by kind. */
  Collection<List<Integer>> byKind(IntStream directions) {
    return directions
        .boxed()
        .collect(Collectors.groupingBy(this::kind, TreeMap::new, Collectors.toList()))
        .values();
  }

  /** The displacements of two steps that do not go back, kind by kind. */
  Collection<List<Integer>> nextNearest() {
    Map<Integer, List<Integer>> kinds = new TreeMap<>();
    for (int first = 0; first < count(); first++) {
      for (int second = first; second < count(); second++) {
        if (second != opposite(first)) {
          int pair =
              Math.min(kind(first), kind(second)) * count() + Math.max(kind(first), kind(second));
          kinds
              .computeIfAbsent(2 * pair + (first == second ? 1 : 0), unused -> new ArrayList<>())
              .add(step(step(0, first), second));
        }
      }
    }
    return kinds.values();
  }
}
