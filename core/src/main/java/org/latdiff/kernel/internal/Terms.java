package org.latdiff.kernel.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * A table for {@link Kernel#contract}: sums of products of two rows, each with a constant factor.
 */
public final class Terms {
  /** factor · left · right, where each is the index at which a row begins. */
  public record Term(float factor, int left, int right) {}

  final float[] factors;
  final int[] lefts;
  final int[] rights;

  /** Where a sum goes after its last term, and −1 after any other. */
  final int[] targets;

  final boolean adds;

  /** Whether every right factor is one and the same row, which then need be read only once. */
  final boolean sharesRight;

  /**
   * The terms of each target, in the order in which to sum them.
   *
   * @param adds whether a sum is added to its target, or replaces it
   */
  public Terms(Map<Integer, List<Term>> sums, boolean adds) {
    int count = sums.values().stream().mapToInt(List::size).sum();
    this.factors = new float[count];
    this.lefts = new int[count];
    this.rights = new int[count];
    this.targets = new int[count];
    this.adds = adds;
    int k = 0;
    // Sums of one length follow each other, so that the processor foresees where each ends.
    for (Map.Entry<Integer, List<Term>> sum :
        sums.entrySet().stream()
            .sorted(Comparator.comparing(entry -> entry.getValue().size()))
            .toList()) {
      int last = k + sum.getValue().size() - 1;
      for (Term term : sum.getValue()) {
        factors[k] = term.factor();
        lefts[k] = term.left();
        rights[k] = term.right();
        targets[k] = k == last ? sum.getKey() : -1;
        k++;
      }
    }
    this.sharesRight = count > 0 && Arrays.stream(rights).allMatch(right -> right == rights[0]);
  }
}
