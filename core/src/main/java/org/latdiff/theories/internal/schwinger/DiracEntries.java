package org.latdiff.theories.internal.schwinger;

import org.latdiff.kernel.internal.ComplexBlock;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/**
 * The entries of D = 1 − κ Σ [(1 − γ) U δ₊ + (1 + γ) U* δ₋] on one field, with γ = σ₁ in space and
 * σ₃ in time. A time slice holds all its upper components and then all its lower ones. The upper
 * ones hop only forwards in time, and the lower ones only backwards.
 */
final class DiracEntries {
  final Lattice lattice;
  final int width;
  final int period;

  /** κ U of each link, with the sign of the antiperiodic boundary. */
  final double[] re;

  final double[] im;

  DiracEntries(Lattice lattice) {
    this.lattice = lattice;
    this.width = lattice.extent(0);
    this.period = lattice.extent(1);
    this.re = new double[2 * lattice.volume()];
    this.im = new double[re.length];
  }

  void load(double kappa, double[] links) {
    for (int i = 0; i < re.length; i++) {
      re[i] = links[i] + Math.PI / 2;
    }
    Angles.sines(re, re);
    Angles.sines(links, im);
    Sums.scale(kappa, re, re);
    Sums.scale(kappa, im, im);
    for (int x = 0; x < width; x++) {
      re[inTime(x, period - 1)] *= -1;
      im[inTime(x, period - 1)] *= -1;
    }
  }

  int inSpace(int x, int t) {
    return x * period + t;
  }

  int inTime(int x, int t) {
    return (width + x) * period + t;
  }

  /** Adds the block of D within one slice. */
  void addSlice(int t, ComplexBlock block) {
    for (int x = 0; x < width; x++) {
      int next = x + 1 < width ? x + 1 : 0;
      double c = re[inSpace(x, t)];
      double s = im[inSpace(x, t)];
      for (int row = 0; row < 2 * width; row += width) {
        int other = width - row;
        block.add(row + x, row + x, 1, 0);
        block.add(row + x, row + next, -c, -s);
        block.add(row + x, other + next, c, s);
        block.add(row + next, row + x, -c, s);
        block.add(row + next, other + x, -c, s);
      }
    }
  }

  /** Adds the blocks of D that reach slice t from the one before, and from the one after. */
  void addNeighbours(int t, ComplexBlock earlier, ComplexBlock later) {
    for (int x = 0; x < width; x++) {
      int before = inTime(x, t > 0 ? t - 1 : period - 1);
      earlier.add(x, x, -2 * re[before], 2 * im[before]);
      later.add(width + x, width + x, -2 * re[inTime(x, t)], -2 * im[inTime(x, t)]);
    }
  }

  /** Writes a m, where −a = −2κU* carries the upper components from slice t to the next. */
  void hopForwards(int t, ComplexBlock m, ComplexBlock out) {
    for (int x = 0; x < width; x++) {
      double c = 2 * re[inTime(x, t)];
      double s = -2 * im[inTime(x, t)];
      for (int j = 0; j < m.columns(); j++) {
        out.set(x, j, c * m.re(x, j) - s * m.im(x, j), c * m.im(x, j) + s * m.re(x, j));
      }
    }
  }

  /** Writes m b, where −b = −2κU carries the lower components back to slice t. */
  void hopBackwards(int t, ComplexBlock m, ComplexBlock out) {
    for (int x = 0; x < width; x++) {
      double c = 2 * re[inTime(x, t)];
      double s = 2 * im[inTime(x, t)];
      for (int i = 0; i < m.rows(); i++) {
        out.set(i, x, c * m.re(i, x) - s * m.im(i, x), c * m.im(i, x) + s * m.re(i, x));
      }
    }
  }

  /** Adds a to the diagonal of one block, and b to that of another. */
  void addHops(int t, ComplexBlock forwards, ComplexBlock backwards) {
    for (int x = 0; x < width; x++) {
      forwards.add(x, x, 2 * re[inTime(x, t)], -2 * im[inTime(x, t)]);
      backwards.add(x, x, 2 * re[inTime(x, t)], 2 * im[inTime(x, t)]);
    }
  }

  /**
   * Writes ∂ log det D² / ∂θ for the links within slice t and those that lead to it, given that
   * slice's block G of D⁻¹. By γ₅-hermiticity a link's two hops give conjugate terms. The hop in
   * time is whatever D G = 1 leaves unexplained within the slice.
   */
  void force(int t, ComplexBlock g, double[] out) {
    for (int x = 0; x < width; x++) {
      int next = x + 1 < width ? x + 1 : 0;
      int last = x > 0 ? x - 1 : width - 1;
      int link = inSpace(x, t);
      int before = inSpace(last, t);
      double upper = imaginaryOfHop(link, 1, g, next, -1, x);
      out[link] = 4 * (upper - imaginaryOfHop(link, 1, g, next, -1, width + x));
      out[inTime(x, t > 0 ? t - 1 : period - 1)] =
          -4 * (g.im(x, x) - upper - imaginaryOfHop(before, -1, g, last, 1, x));
    }
  }

  /** Im κU (G[upper, column] ± G[lower, column]) at a site, with U* if the sense is −1. */
  private double imaginaryOfHop(
      int link, int sense, ComplexBlock g, int site, int sign, int column) {
    return re[link] * (g.im(site, column) + sign * g.im(width + site, column))
        + sense * im[link] * (g.re(site, column) + sign * g.re(width + site, column));
  }
}
