package org.latdiff.variates.internal.sites;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.latdiff.network.internal.rows.RowProgram;

/**
 * Writes polynomials of the values near a site into a program, each with its derivative by the
 * site's own value. All products of one depth share a step.
 */
final class Duals {
  /** The row of a derivative that is zero. */
  private static final int NONE = -1;

  /** Two rows of the program, and the number of steps that come before they are known. */
  record Dual(int value, int slope, int depth) {}

  static final Dual UNIT = new Dual(ONE, NONE, 0);

  private final RowProgram program;
  private final List<List<Consumer<RowProgram.Adder>>> steps = new ArrayList<>();

  Duals(RowProgram program) {
    this.program = program;
  }

  /** A value that was read into a row. On a small lattice a neighbour may be the site itself. */
  static Dual read(int row, boolean isOwn) {
    return new Dual(row, isOwn ? ONE : NONE, 0);
  }

  /** A row that holds tanh(φ / width) of the site's own value. */
  Dual tanh(int row, double width) {
    int slope = program.rows(1);
    program.sums(
        adder -> {
          adder.add(slope, 1 / width, ONE, ONE);
          adder.add(slope, -1 / width, row, row);
        });
    return new Dual(row, slope, 0);
  }

  /** A row that holds a sum over sites, in which the site's own term has this weight. */
  Dual smeared(int row, double weight, Dual own) {
    int slope = program.rows(1);
    add(own.depth(), slope, weight, own.slope(), ONE);
    return new Dual(row, slope, own.depth() + 1);
  }

  Dual product(Dual a, Dual b) {
    return dot(List.of(a), List.of(b));
  }

  Dual sum(List<Dual> terms) {
    return dot(terms, Collections.nCopies(terms.size(), UNIT));
  }

  /** The same with a weight for each term, of values that were read. */
  Dual sum(List<Dual> terms, IntToDoubleFunction weights) {
    boolean constant = terms.stream().allMatch(each -> each.slope() == NONE);
    Dual sum = new Dual(program.rows(1), constant ? NONE : program.rows(1), 1);
    for (int i = 0; i < terms.size(); i++) {
      add(0, sum.value(), weights.applyAsDouble(i), terms.get(i).value(), ONE);
      add(0, sum.slope(), weights.applyAsDouble(i), terms.get(i).slope(), ONE);
    }
    return sum;
  }

  /** Σ a_i b_i. */
  Dual dot(List<Dual> a, List<Dual> b) {
    List<Dual> all = Stream.concat(a.stream(), b.stream()).toList();
    int depth = all.stream().mapToInt(Dual::depth).max().orElse(0);
    Dual sum =
        new Dual(
            program.rows(1),
            all.stream().allMatch(each -> each.slope() == NONE) ? NONE : program.rows(1),
            depth + 1);
    for (int i = 0; i < a.size(); i++) {
      add(depth, sum.value(), a.get(i).value(), b.get(i).value());
      add(depth, sum.slope(), a.get(i).slope(), b.get(i).value());
      add(depth, sum.slope(), a.get(i).value(), b.get(i).slope());
    }
    return sum;
  }

  private void add(int depth, int target, int left, int right) {
    add(depth, target, 1, left, right);
  }

  private void add(int depth, int target, double factor, int left, int right) {
    while (steps.size() <= depth) {
      steps.add(new ArrayList<>());
    }
    if (left != NONE && right != NONE) {
      steps.get(depth).add(adder -> adder.add(target, factor, left, right));
    }
  }

  /**
   * Ends the writing. Returns the first of the rows that hold each variate, each head, and the
   * field.
   */
  int finish(List<Dual> heads, int field, int force) {
    int first = program.rows(2 * heads.size() + 1);
    int last = steps.size();
    for (int k = 0; k < heads.size(); k++) {
      add(last, first + k, heads.get(k).slope(), ONE);
      add(last, first + k, heads.get(k).value(), force);
      add(last, first + heads.size() + k, heads.get(k).value(), ONE);
    }
    add(last, first + 2 * heads.size(), field, ONE);
    steps.forEach(step -> program.sums(adder -> step.forEach(term -> term.accept(adder))));
    return first;
  }
}
