package org.latdiff.theories.internal.schwinger;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;

/**
 * Q = γ₅ (1 − κ² H H) on the even sites of a lattice with even extents, which has the determinant
 * of D and is hermitian. A spinor field has four numbers at each site: the upper component and the
 * lower one.
 */
final class EvenOdd {
  /** The numbers in a spinor field. */
  final int size;

  private final DiracEntries entries;
  private final double kappa;

  /**
   * For each parity and site: for each of the hops +x, −x, +t and −t, the link and where the
   * neighbour lies.
   */
  private final int[][] links = new int[2][];

  private final int[][] neighbours = new int[2][];

  /** For each parity, site and hop, κU or its conjugate. */
  private final double[][] phases = new double[2][];

  private final double[] odd;

  EvenOdd(Lattice lattice, double kappa) {
    this.entries = new DiracEntries(lattice);
    this.kappa = kappa;
    this.size = 2 * lattice.volume();
    this.odd = new double[size];
    Arrays.setAll(links, parity -> new int[size]);
    Arrays.setAll(neighbours, parity -> new int[size]);
    Arrays.setAll(phases, parity -> new double[2 * size]);
    for (int site = 0; site < lattice.volume(); site++) {
      int parity = (lattice.coordinate(site, 0) + lattice.coordinate(site, 1)) % 2;
      for (int hop = 0; hop < 4; hop++) {
        int other = lattice.step(site, hop / 2, hop % 2 == 0 ? 1 : -1);
        neighbours[parity][4 * (site / 2) + hop] = 4 * (other / 2);
        links[parity][4 * (site / 2) + hop] =
            hop / 2 * lattice.volume() + (hop % 2 == 0 ? site : other);
      }
    }
  }

  static boolean fits(Lattice lattice) {
    return lattice.extent(0) % 2 == 0 && lattice.extent(1) % 2 == 0;
  }

  void load(double[] field) {
    entries.load(kappa, field);
    for (int parity = 0; parity < 2; parity++) {
      for (int i = 0; i < size; i++) {
        phases[parity][2 * i] = entries.re[links[parity][i]];
        phases[parity][2 * i + 1] = (1 - 2 * (i % 2)) * entries.im[links[parity][i]];
      }
    }
  }

  /**
   * κH from one parity to the other. Each 1 ∓ γ has rank one, so a hop multiplies a single number.
   */
  private void hop(int parity, double[] in, double[] out) {
    int[] next = neighbours[parity];
    double[] u = phases[parity];
    for (int i = 0; i < size; i += 4) {
      int n = next[i];
      double re = in[n] - in[n + 2];
      double im = in[n + 1] - in[n + 3];
      double aRe = u[2 * i] * re - u[2 * i + 1] * im;
      double aIm = u[2 * i] * im + u[2 * i + 1] * re;
      n = next[i + 1];
      re = in[n] + in[n + 2];
      im = in[n + 1] + in[n + 3];
      double bRe = u[2 * i + 2] * re - u[2 * i + 3] * im;
      double bIm = u[2 * i + 2] * im + u[2 * i + 3] * re;
      n = next[i + 2];
      out[i + 2] = bRe - aRe + 2 * (u[2 * i + 4] * in[n + 2] - u[2 * i + 5] * in[n + 3]);
      out[i + 3] = bIm - aIm + 2 * (u[2 * i + 4] * in[n + 3] + u[2 * i + 5] * in[n + 2]);
      n = next[i + 3];
      out[i] = bRe + aRe + 2 * (u[2 * i + 6] * in[n] - u[2 * i + 7] * in[n + 1]);
      out[i + 1] = bIm + aIm + 2 * (u[2 * i + 6] * in[n + 1] + u[2 * i + 7] * in[n]);
    }
  }

  /** out = Q in, with γ₅ = σ₂. */
  void apply(double[] in, double[] out) {
    hop(1, in, odd);
    hop(0, odd, out);
    for (int i = 0; i < size; i += 4) {
      double upperRe = in[i] - out[i];
      double upperIm = in[i + 1] - out[i + 1];
      out[i] = in[i + 3] - out[i + 3];
      out[i + 1] = out[i + 2] - in[i + 2];
      out[i + 2] = -upperIm;
      out[i + 3] = upperRe;
    }
  }

  /** Adds factor · Re y† (∂Q/∂θ) x to each link. */
  void addSlopes(double factor, double[] y, double[] x, double[] out) {
    // Moving the outer hop onto y by H† = γ₅ H γ₅ leaves one hop to differentiate in each term.
    double[] onOdd = new double[size];
    hop(1, x, odd);
    addSlopes(0, factor, y, odd, out);
    hop(1, y, onOdd);
    addSlopes(1, factor, onOdd, x, out);
  }

  /** Adds −factor · Re y† γ₅ (∂κH/∂θ) x, for the hops onto one parity. */
  private void addSlopes(int parity, double factor, double[] y, double[] x, double[] out) {
    double[] u = phases[parity];
    for (int i = 0; i < size; i++) {
      int site = i - i % 4;
      int n = neighbours[parity][i];
      // 1 ∓ γ is the square of a real vector, whose entries these are.
      double upper = i % 4 == 2 ? 0 : i % 4 == 3 ? Math.sqrt(2) : 1;
      double lower = i % 4 == 0 ? -1 : i % 4 == 1 ? 1 : i % 4 == 2 ? Math.sqrt(2) : 0;
      double xRe = upper * x[n] + lower * x[n + 2];
      double xIm = upper * x[n + 1] + lower * x[n + 3];
      double yRe = upper * y[site + 3] - lower * y[site + 1];
      double yIm = lower * y[site] - upper * y[site + 2];
      double imaginary =
          u[2 * i] * (yRe * xIm - yIm * xRe) + u[2 * i + 1] * (yRe * xRe + yIm * xIm);
      out[links[parity][i]] += (1 - 2 * (i % 2)) * factor * imaginary;
    }
  }
}
