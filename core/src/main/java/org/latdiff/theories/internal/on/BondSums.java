package org.latdiff.theories.internal.on;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernel.SPAN;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import java.util.stream.Stream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.theory.On;

/**
 * Sums over the lattice, in each lane, of products of e = n·h and q = h·h, where h is the sum of a
 * spin's neighbours and g that of their h. The slope of the action and its simplest Stein variates
 * are made of them.
 */
final class BondSums {
  private static final int ONE = 0;
  private static final int E = 1;
  private static final int Q = 2;
  private static final int E2 = 3;
  private static final int N_G = 4;
  private static final int H_G = 5;

  /** The products are those of all factors with the first four, in whole tiles. */
  private static final int FACTORS = 8;

  private static final int FIRST = 4;

  /** Sites at a time. */
  private static final int BLOCK = SPAN / CHAINS;

  /** The most sites that are summed in single precision. */
  private static final int MOST_SITES = 32 * BLOCK;

  private final On theory;
  private final int[] neighbours;
  private final int volume;
  private final int ways;

  /** How often g holds the spin itself. */
  private final int returns;

  private final Rows[] block = rows(3, BLOCK);
  private final Rows[] aroundAll;
  private final Rows factors = new Rows(FACTORS * SPAN);
  private final Rows partial = new Rows(FACTORS * FIRST * CHAINS);
  private final double[] sums = new double[partial.length];

  /** For a table that lists where the rows of each site's neighbours begin. */
  BondSums(On theory, int[] neighbours) {
    this.theory = theory;
    this.neighbours = neighbours;
    this.volume = theory.lattice().volume();
    this.ways = neighbours.length / volume;
    this.returns =
        Arrays.stream(theory.lattice().extents()).map(extent -> extent == 2 ? 4 : 2).sum();
    this.aroundAll = rows(theory.components(), volume);
    factors.fill(ONE * SPAN, (ONE + 1) * SPAN, 1);
  }

  /** Some arrays, each with a row for so many sites. */
  static Rows[] rows(int arrays, int sites) {
    return Stream.generate(() -> new Rows(sites * CHAINS)).limit(arrays).toArray(Rows[]::new);
  }

  /** Sums over these fields. */
  void take(Rows[] spins) {
    Arrays.fill(sums, 0);
    for (int a = 0; a < spins.length; a++) {
      CHAIN_KERNEL.sumRows(spins[a], neighbours, ways, 0, CHAINS, aroundAll[a], volume);
    }
    for (int first = 0; first < volume; first += BLOCK) {
      int rows = Math.min(BLOCK, volume - first);
      factors.fill(E * SPAN, (H_G + 1) * SPAN, 0);
      for (int a = 0; a < spins.length; a++) {
        addComponent(spins[a], aroundAll[a], first, rows);
      }
      KERNEL.multiply(factors, E * SPAN, factors, E * SPAN, factors, E2 * SPAN, SPAN);
      KERNEL.correlate(factors, FACTORS, factors, FIRST, SPAN, partial);
      if (first + rows == volume || (first + rows) % MOST_SITES == 0) {
        Arrays.setAll(sums, i -> sums[i] + partial.get(i));
        partial.fill(0);
      }
    }
  }

  /** A last block ends in sites of zeros. */
  private void addComponent(Rows spin, Rows around, int first, int rows) {
    Rows n = block[0];
    Rows h = block[1];
    Rows g = block[2];
    n.copy(0, spin, first * CHAINS, rows * CHAINS);
    h.copy(0, around, first * CHAINS, rows * CHAINS);
    n.fill(rows * CHAINS, SPAN, 0);
    h.fill(rows * CHAINS, SPAN, 0);
    CHAIN_KERNEL.sumRows(around, neighbours, ways, first, CHAINS, g, rows);
    add(n, h, E);
    add(h, h, Q);
    add(n, g, N_G);
    add(h, g, H_G);
  }

  private void add(Rows a, Rows b, int factor) {
    KERNEL.multiplyAdd(a, 0, b, 0, factors, factor * SPAN, factors, factor * SPAN, SPAN);
  }

  private double sum(int factor, int other, int lane) {
    return sums[(factor * FIRST + other) * CHAINS + lane];
  }

  /**
   * The slope of the action as β changes at some rate. Then come the variates of the parts of h, g,
   * eh, qh and e²h that lie along the sphere.
   */
  double[] row(int lane, double rate) {
    double bonds = sum(E, ONE, lane);
    double cavityOnN = sum(N_G, ONE, lane) - (double) returns * volume;
    return new double[] {
      -rate * bonds / 2,
      times(ONE, lane),
      theory.beta() * (sum(H_G, ONE, lane) - sum(N_G, E, lane))
          - (theory.components() - 1) * cavityOnN,
      times(E, lane) + across(ONE, lane),
      times(Q, lane),
      times(E2, lane) + 2 * across(E, lane)
    };
  }

  /** The sum of a factor times the variate of h. */
  private double times(int factor, int lane) {
    return theory.beta() * across(factor, lane) - (theory.components() - 1) * sum(E, factor, lane);
  }

  /** The sum of a factor times q − e², the square of the part of h along the sphere. */
  private double across(int factor, int lane) {
    return sum(Q, factor, lane) - sum(E2, factor, lane);
  }
}
