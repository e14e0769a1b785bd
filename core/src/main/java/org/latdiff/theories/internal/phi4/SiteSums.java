package org.latdiff.theories.internal.phi4;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernel.SPAN;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import org.latdiff.kernel.internal.Rows;

/**
 * Sums over the lattice, in each lane, of products of low powers of φ and of s, the sum of its
 * neighbours. The slopes of the action and its simplest Stein variates are made of them.
 */
final class SiteSums {
  // The force is made of the first three factors. FAR is the sum of s over the neighbours.
  private static final int PHI = 0;
  private static final int S = 1;
  private static final int PHI3 = 2;
  private static final int ONE = 3;
  private static final int S_PHI2 = 4;
  private static final int S2_PHI = 5;
  private static final int FAR = 6;
  private static final int PHI2 = 7;

  /** The products are those of all factors with the first four, which fills whole tiles. */
  private static final int FACTORS = 8;

  private static final int FIRST = 4;

  /** Sites at a time. */
  private static final int BLOCK = SPAN / CHAINS;

  /** The most sites that are summed in single precision. */
  private static final int MOST_SITES = 32 * BLOCK;

  private final SiteDensity density;
  private final int[] neighbours;
  private final int volume;

  /** The ways from a site back to itself in two steps, which is the slope of FAR by φ. */
  private final long returns;

  private final Rows around;
  private final Rows far = new Rows(SPAN);
  private final Rows factors = new Rows(FACTORS * SPAN);
  private final Rows partial = new Rows(FACTORS * FIRST * CHAINS);
  private final double[] sums = new double[partial.length];

  /** For a table that lists where the rows of each site's neighbours begin. */
  SiteSums(SiteDensity density, int[] neighbours, int volume) {
    this.density = density;
    this.neighbours = neighbours;
    this.volume = volume;
    this.around = new Rows(volume * CHAINS);
    int ways = density.neighbours();
    this.returns =
        Arrays.stream(neighbours, 0, ways)
            .map(start -> start / CHAINS * ways)
            .flatMap(first -> Arrays.stream(neighbours, first, first + ways))
            .filter(start -> start == 0)
            .count();
    factors.fill(ONE * SPAN, (ONE + 1) * SPAN, 1);
  }

  /** Sums over these fields. */
  void take(Rows phi) {
    Arrays.fill(sums, 0);
    CHAIN_KERNEL.sumRows(phi, neighbours, density.neighbours(), 0, CHAINS, around, volume);
    for (int first = 0; first < volume; first += BLOCK) {
      int rows = Math.min(BLOCK, volume - first);
      CHAIN_KERNEL.sumRows(around, neighbours, density.neighbours(), first, CHAINS, far, rows);
      // The kernel takes two sites at once, so an odd number is followed by a site of zeros.
      int length = (rows * CHAINS + LANES - 1) / LANES * LANES;
      load(phi, first, rows, PHI, length);
      load(around, first, rows, S, length);
      load(far, 0, rows, FAR, length);
      multiply(PHI, PHI, PHI2, length);
      multiply(PHI, PHI2, PHI3, length);
      multiply(S, PHI2, S_PHI2, length);
      multiply(S, PHI, S2_PHI, length);
      multiply(S, S2_PHI, S2_PHI, length);
      KERNEL.correlate(factors, FACTORS, factors, FIRST, length, partial);
      if (first + rows == volume || (first + rows) % MOST_SITES == 0) {
        for (int i = 0; i < sums.length; i++) {
          sums[i] += partial.get(i);
        }
        partial.fill(0);
      }
    }
  }

  private void load(Rows from, int first, int rows, int factor, int length) {
    factors.copy(factor * SPAN, from, first * CHAINS, rows * CHAINS);
    factors.fill(factor * SPAN + rows * CHAINS, factor * SPAN + length, 0);
  }

  private void multiply(int a, int b, int product, int length) {
    KERNEL.multiply(factors, a * SPAN, factors, b * SPAN, factors, product * SPAN, length);
  }

  private double sum(int factor, int other, int lane) {
    return sums[(factor * FIRST + other) * CHAINS + lane];
  }

  /** Σ f F, with the force F = κs − 2 square φ − 4λφ³. */
  private double work(int f, int lane) {
    return density.kappa() * sum(f, S, lane)
        - 2 * density.square() * sum(f, PHI, lane)
        - 4 * density.lambda() * sum(f, PHI3, lane);
  }

  /**
   * The change of the action with that of the density's three coefficients, and then Σ (∂f/∂φ + f
   * F) for seven f.
   */
  double[] row(int lane, double kappa, double square, double lambda) {
    double phi2 = sum(PHI, PHI, lane);
    double bonds = sum(PHI, S, lane);
    return new double[] {
      square * phi2 + lambda * sum(PHI, PHI3, lane) - kappa * bonds / 2,
      work(PHI, lane) + volume,
      work(S, lane),
      work(PHI3, lane) + 3 * phi2,
      work(S_PHI2, lane) + 2 * bonds,
      work(S2_PHI, lane) + sum(S, S, lane),
      work(FAR, lane) + (double) returns * volume,
      work(ONE, lane) * sum(PHI, ONE, lane) / volume + 1
    };
  }
}
