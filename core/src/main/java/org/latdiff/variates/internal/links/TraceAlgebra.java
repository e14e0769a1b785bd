package org.latdiff.variates.internal.links;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;

/**
 * Sums over the lattice of the real part of Π tr W / N, each of which is written as the list of its
 * words W at one site. Letters name the matrices of the finite lattice, so the algebra also holds
 * for a loop that meets itself round a short axis.
 *
 * @param perSite the matrices of one site, which are numbered together
 */
record TraceAlgebra(GaugeGroup group, Lattice lattice, int perSite) {
  private static final Comparator<List<Word>> ORDER =
      (a, b) -> Arrays.compare(a.toArray(Word[]::new), b.toArray(Word[]::new));

  /** Where a generator stands when a matrix turns: U becomes T U, and U† becomes −U† T. */
  private record Insertion(int word, int place, int matrix, int sign) {}

  int letter(int site, int axis, boolean dagger) {
    return 2 * (site * perSite + axis) + (dagger ? 1 : 0);
  }

  /**
   * One form for all products that differ by a translation or by conjugation. A constant has none.
   */
  List<Word> standard(List<Word> product) {
    List<Word> words = reduced(product.stream());
    return words.stream()
        .flatMap(word -> word.letters().stream())
        .map(letter -> letter / 2 / perSite)
        .distinct()
        .map(origin -> words.stream().map(word -> word.map(k -> seenFrom(origin, k))).toList())
        .flatMap(moved -> Stream.of(moved.stream(), moved.stream().map(Word::dagger)))
        .map(this::reduced)
        .min(ORDER)
        .orElse(List.of());
  }

  private List<Word> reduced(Stream<Word> words) {
    return (group == GaugeGroup.U1 ? words.reduce(Word::times).map(Word::sorted).stream() : words)
        .map(Word::reduced)
        .filter(word -> word.length() > 0)
        .sorted()
        .toList();
  }

  private int seenFrom(int origin, int letter) {
    int site = letter / 2 / perSite;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      site = lattice.step(site, axis, -lattice.coordinate(origin, axis));
    }
    return 2 * site * perSite + letter % (2 * perSite);
  }

  /**
   * The coefficient of each product in the Laplacian of one. Each letter gives −C, and each pair of
   * letters of one matrix gives Fierz's Σ (T_a)_ij (T_a)_kl = (δ_ij δ_kl / N − δ_il δ_jk) / 2.
   */
  Map<List<Word>, Double> laplacian(List<Word> product) {
    List<Insertion> all = insertions(product);
    Map<List<Word>, Double> terms = new LinkedHashMap<>();
    terms.put(product, -group.casimir() * all.size());
    double n = group.colours();
    for (int j = 0; j < all.size(); j++) {
      for (Insertion first : all.subList(0, j)) {
        Insertion second = all.get(j);
        if (first.matrix() != second.matrix()) {
          continue;
        }
        int sign = first.sign() * second.sign();
        terms.merge(product, group == GaugeGroup.U1 ? -2.0 * sign : sign / n, Double::sum);
        if (group != GaugeGroup.U1) {
          double factor = first.word() == second.word() ? n : 1 / n;
          terms.merge(standard(rejoined(product, first, second)), -sign * factor, Double::sum);
        }
      }
    }
    return terms;
  }

  private static List<Insertion> insertions(List<Word> product) {
    List<Insertion> all = new ArrayList<>();
    for (int word = 0; word < product.size(); word++) {
      List<Integer> letters = product.get(word).letters();
      for (int i = 0; i < letters.size(); i++) {
        int dagger = letters.get(i) % 2;
        all.add(new Insertion(word, i + dagger, letters.get(i) / 2, 1 - 2 * dagger));
      }
    }
    return all;
  }

  /** Cuts at two places, and joins the ends the other way: one trace splits, and two become one. */
  private static List<Word> rejoined(List<Word> product, Insertion first, Insertion second) {
    List<Word> words = new ArrayList<>(product);
    Word cut = product.get(first.word()).from(first.place());
    if (first.word() == second.word()) {
      int between = second.place() - first.place();
      words.set(first.word(), cut.part(0, between));
      words.add(cut.part(between, cut.length()));
    } else {
      words.set(first.word(), cut.times(product.get(second.word()).from(second.place())));
      words.remove(second.word());
    }
    return words;
  }
}
