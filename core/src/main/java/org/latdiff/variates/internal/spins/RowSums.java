package org.latdiff.variates.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.network.internal.rows.RowProgram;

/**
 * Writes sums of products into a program, where all of one depth share a step. A vector is an array
 * of rows, and the same product of two vectors is written once.
 */
final class RowSums {
  /** The row of a number that is known to be zero. */
  static final int NONE = -1;

  record Term(double factor, int left, int right) {}

  private final RowProgram program;
  private final List<List<Consumer<RowProgram.Adder>>> steps = new ArrayList<>();

  /** For each row that waits to be written, the steps that must come before it is read. */
  private final Map<Integer, Integer> depths = new HashMap<>();

  private final Map<List<Term>, Integer> known = new HashMap<>();

  RowSums(RowProgram program) {
    this.program = program;
  }

  /** So many rows in a row. */
  static int[] vector(int first, int count) {
    return IntStream.range(first, first + count).toArray();
  }

  /** The terms of a product of two vectors. */
  static List<Term> dotTerms(int[] a, int[] b) {
    return IntStream.range(0, a.length).mapToObj(k -> new Term(1, a[k], b[k])).toList();
  }

  int sum(Term... terms) {
    return sum(List.of(terms));
  }

  int sum(List<Term> terms) {
    List<Term> kept = withoutZeros(terms);
    if (kept.isEmpty()) {
      return NONE;
    }
    Term first = kept.get(0);
    if (kept.size() == 1 && first.factor() == 1 && first.left() == ONE) {
      return first.right();
    }
    return known.computeIfAbsent(kept, own -> set(program.rows(1), own));
  }

  int product(int a, int b) {
    return sum(new Term(1, a, b));
  }

  int dot(int[] a, int[] b) {
    return sum(dotTerms(a, b));
  }

  /** A vector, given the terms of each component. */
  int[] sums(int components, IntFunction<List<Term>> terms) {
    return IntStream.range(0, components).map(a -> sum(terms.apply(a))).toArray();
  }

  /** Sets a row that was made beforehand, and returns it. */
  int set(int target, List<Term> terms) {
    List<Term> kept = withoutZeros(terms);
    int depth =
        kept.stream()
            .mapToInt(
                term ->
                    Math.max(
                        depths.getOrDefault(term.left(), 0), depths.getOrDefault(term.right(), 0)))
            .max()
            .orElse(0);
    while (steps.size() <= depth) {
      steps.add(new ArrayList<>());
    }
    kept.forEach(
        term ->
            steps
                .get(depth)
                .add(adder -> adder.add(target, term.factor(), term.left(), term.right())));
    depths.put(target, depth + 1);
    return target;
  }

  /** Sets rows in a row to some sums, and returns the first. */
  int gather(List<List<Term>> sums) {
    int first = program.rows(sums.size());
    IntStream.range(0, sums.size()).forEach(k -> set(first + k, sums.get(k)));
    return first;
  }

  /** In one order of the factors, so that equal sums are seen to be equal. */
  private static List<Term> withoutZeros(List<Term> terms) {
    return terms.stream()
        .filter(term -> term.factor() != 0 && term.left() != NONE && term.right() != NONE)
        .map(
            term ->
                new Term(
                    term.factor(),
                    Math.min(term.left(), term.right()),
                    Math.max(term.left(), term.right())))
        .toList();
  }

  /** Gives the program all that waits, as it must have before any step of another kind. */
  void flush() {
    steps.forEach(step -> program.sums(adder -> step.forEach(term -> term.accept(adder))));
    steps.clear();
    depths.clear();
  }
}
