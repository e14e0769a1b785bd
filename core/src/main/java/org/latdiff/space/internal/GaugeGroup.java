package org.latdiff.space.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.RandomStream;
import org.latdiff.util.internal.Rng;

/**
 * The groups U(1), SU(2) and SU(3). A matrix lies in an array row by row, each entry as its real
 * and its imaginary part. The generators are antihermitian, with tr T_a T_b = −δ_ab / 2; but that
 * of U(1) is i.
 */
@SuppressWarnings("ImmutableEnumChecker") // Its arrays never change.
public enum GaugeGroup {
  U1(1),
  SU2(2),
  SU3(3);

  /** The SU(2) that mixes two rows, or the phase of one if they are the same. */
  public record Subgroup(int first, int second) {}

  private static final double LONGEST_STRIDE = 0.1;

  /** Terms of the exponential series, which reach rounding while |X| ≤ 1. */
  private static final int TERMS = 18;

  private final int n;
  private final double[][] generators;
  private final List<Subgroup> subgroups;

  GaugeGroup(int n) {
    this.n = n;
    List<double[]> basis = new ArrayList<>();
    List<Subgroup> parts = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      for (int j = i + 1; j < n; j++) {
        double[] real = new double[size()];
        double[] imaginary = new double[size()];
        real[entry(i, j)] = 0.5;
        real[entry(j, i)] = -0.5;
        imaginary[entry(i, j) + 1] = 0.5;
        imaginary[entry(j, i) + 1] = 0.5;
        basis.addAll(List.of(real, imaginary));
        parts.add(new Subgroup(i, j));
      }
    }
    for (int k = 1; k < n; k++) {
      double[] diagonal = new double[size()];
      for (int i = 0; i <= k; i++) {
        diagonal[entry(i, i) + 1] = (i < k ? 1 : -k) / Math.sqrt(2.0 * k * (k + 1));
      }
      basis.add(diagonal);
    }
    if (n == 1) {
      basis.add(new double[] {0, 1});
      parts.add(new Subgroup(0, 0));
    }
    this.generators = basis.toArray(double[][]::new);
    this.subgroups = List.copyOf(parts);
  }

  /** N. */
  public int colours() {
    return n;
  }

  /** The numbers in a matrix. */
  public int size() {
    return 2 * n * n;
  }

  /** The number of generators. */
  public int dimension() {
    return generators.length;
  }

  /** C, where −C is the eigenvalue of the Laplacian on the entries of a matrix. */
  public double casimir() {
    return n == 1 ? 1 : dimension() / (2.0 * n);
  }

  /** Subgroups that together reach every element. */
  public List<Subgroup> subgroups() {
    return subgroups;
  }

  /** The phase of a random element of the centre, in turns. */
  public double centre(RandomStream random) {
    return n == 1 ? random.uniform() : random.below(n) / (double) n;
  }

  /** A copy of the generator T_a. */
  public double[] generator(int a) {
    return generators[a].clone();
  }

  /** Where the real part of an entry lies. */
  public int entry(int row, int column) {
    return 2 * (row * n + column);
  }

  /** A new unit matrix. */
  public double[] identity() {
    double[] unit = new double[size()];
    IntStream.range(0, n).forEach(i -> unit[entry(i, i)] = 1);
    return unit;
  }

  /** Writes the product of two matrices, either of which may be daggered, into a third place. */
  public void multiply(
      double[] a,
      int aAt,
      boolean aDagger,
      double[] b,
      int bAt,
      boolean bDagger,
      double[] out,
      int outAt) {
    int aRow = aDagger ? 2 : 2 * n;
    int aStep = aDagger ? 2 * n : 2;
    int bColumn = bDagger ? 2 * n : 2;
    int bStep = bDagger ? 2 : 2 * n;
    double aSign = aDagger ? -1 : 1;
    double bSign = bDagger ? -1 : 1;
    // The sum over the inner index is written out, as so short a loop costs more than its body.
    for (int j = 0; j < n; j++) {
      int right = bAt + j * bColumn;
      double re0 = b[right];
      double im0 = bSign * b[right + 1];
      double re1 = n > 1 ? b[right + bStep] : 0;
      double im1 = n > 1 ? bSign * b[right + bStep + 1] : 0;
      double re2 = n > 2 ? b[right + 2 * bStep] : 0;
      double im2 = n > 2 ? bSign * b[right + 2 * bStep + 1] : 0;
      for (int i = 0; i < n; i++) {
        int left = aAt + i * aRow;
        double y = aSign * a[left + 1];
        double re = a[left] * re0 - y * im0;
        double im = a[left] * im0 + y * re0;
        if (n > 1) {
          y = aSign * a[left + aStep + 1];
          re += a[left + aStep] * re1 - y * im1;
          im += a[left + aStep] * im1 + y * re1;
        }
        if (n > 2) {
          y = aSign * a[left + 2 * aStep + 1];
          re += a[left + 2 * aStep] * re2 - y * im2;
          im += a[left + 2 * aStep] * im2 + y * re2;
        }
        out[outAt + entry(i, j)] = re;
        out[outAt + entry(i, j) + 1] = im;
      }
    }
  }

  /** Re tr A B† / N. */
  public double overlap(double[] a, int aAt, double[] b, int bAt) {
    double sum = 0;
    for (int i = 0; i < size(); i++) {
      sum += a[aAt + i] * b[bAt + i];
    }
    return sum / n;
  }

  /** Writes X = factor · Σ x_a T_a. */
  public void algebra(double factor, double[] x, int at, double[] out) {
    Arrays.fill(out, 0, size(), 0);
    for (int a = 0; a < generators.length; a++) {
      for (int i = 0; i < size(); i++) {
        out[i] += factor * x[at + a] * generators[a][i];
      }
    }
  }

  /**
   * Writes factor · Re tr T_a W for each generator: the slope of Re tr W as its first link turns.
   */
  public void slopes(double factor, double[] loop, int at, double[] out, int outAt) {
    for (int a = 0; a < generators.length; a++) {
      double sum = 0;
      for (int i = 0; i < size(); i++) {
        sum += generators[a][i] * loop[at + i];
      }
      out[outAt + a] = -factor * sum;
    }
  }

  /** Replaces a matrix U by exp(h Σ x_a T_a) U. The scratch space holds three matrices. */
  public void turn(double h, double[] x, int xAt, double[] links, int at, double[] scratch) {
    if (n == 1) {
      rotate(StrictMath.cos(h * x[xAt]), StrictMath.sin(h * x[xAt]), links, at);
      return;
    }
    int size = size();
    double squares = 0;
    for (int a = 0; a < generators.length; a++) {
      squares += x[xAt + a] * x[xAt + a];
    }
    // A NaN or an absurd momentum ends in a matrix that is not finite, and so in a rejection.
    int pieces = (int) Math.max(1, Math.min(1000, Math.ceil(Math.abs(h) * Math.sqrt(squares / 2))));
    algebra(h / pieces, x, xAt, scratch);
    multiply(scratch, 0, false, scratch, 0, false, scratch, size);
    exponentiate(scratch);
    for (int piece = 0; piece < pieces; piece++) {
      multiply(scratch, 0, false, links, at, false, scratch, 2 * size);
      System.arraycopy(scratch, 2 * size, links, at, size);
    }
  }

  /** Multiplies a matrix by a complex number. */
  public void rotate(double re, double im, double[] m, int at) {
    for (int i = at; i < at + size(); i += 2) {
      double real = m[i];
      m[i] = re * real - im * m[i + 1];
      m[i + 1] = re * m[i + 1] + im * real;
    }
  }

  /**
   * Replaces X, which X² follows, by exp X. By Cayley and Hamilton X³ = p X + iq, so Horner's rule
   * needs only numbers.
   */
  private void exponentiate(double[] x) {
    int size = size();
    double p = 0;
    double q = 0;
    for (int i = 0; i < size; i += 2) {
      p -= (x[i] * x[i] + x[i + 1] * x[i + 1]) / 2;
      q += (x[i + 1] * x[size + i] - x[i] * x[size + i + 1]) / 3;
    }
    // The real and imaginary coefficients of 1, X and X².
    double re0 = 1;
    double im0 = 0;
    double re1 = 0;
    double im1 = 0;
    double re2 = 0;
    double im2 = 0;
    for (int k = TERMS; k > 0; k--) {
      double share = 1.0 / k;
      double topRe = re2 * share;
      double topIm = im2 * share;
      re2 = re1 * share;
      im2 = im1 * share;
      re1 = re0 * share + p * topRe;
      im1 = im0 * share + p * topIm;
      re0 = 1 - q * topIm;
      im0 = q * topRe;
    }
    for (int i = 0; i < size; i += 2) {
      boolean diagonal = i % (2 * n + 2) == 0;
      double re = re1 * x[i] - im1 * x[i + 1] + re2 * x[size + i] - im2 * x[size + i + 1];
      double im = re1 * x[i + 1] + im1 * x[i] + re2 * x[size + i + 1] + im2 * x[size + i];
      x[i] = diagonal ? re + re0 : re;
      x[i + 1] = diagonal ? im + im0 : im;
    }
  }

  /**
   * Brings a matrix onto the group: Gram–Schmidt on all rows but the last, which follows from them.
   */
  public void project(double[] m, int at) {
    int row = 2 * n;
    normaliseRow(m, at);
    if (n < 3) {
      complete(m, at);
      return;
    }
    double re = 0;
    double im = 0;
    for (int k = at; k < at + row; k += 2) {
      re += m[k] * m[k + row] + m[k + 1] * m[k + row + 1];
      im += m[k] * m[k + row + 1] - m[k + 1] * m[k + row];
    }
    for (int k = at; k < at + row; k += 2) {
      m[k + row] -= re * m[k] - im * m[k + 1];
      m[k + row + 1] -= re * m[k + 1] + im * m[k];
    }
    normaliseRow(m, at + row);
    for (int k = 0; k < n; k++) {
      int i = at + 2 * ((k + 1) % n);
      int j = at + 2 * ((k + 2) % n);
      m[at + entry(2, k)] =
          m[i] * m[j + row]
              - m[i + 1] * m[j + row + 1]
              - m[j] * m[i + row]
              + m[j + 1] * m[i + row + 1];
      m[at + entry(2, k) + 1] =
          m[j] * m[i + row + 1]
              + m[j + 1] * m[i + row]
              - m[i] * m[j + row + 1]
              - m[i + 1] * m[j + row];
    }
  }

  /**
   * Sets the second row of a matrix of SU(2), on the group or not, which follows from the first.
   */
  public void complete(double[] m, int at) {
    if (n == 2) {
      m[at + 4] = -m[at + 2];
      m[at + 5] = m[at + 3];
      m[at + 6] = m[at];
      m[at + 7] = -m[at + 1];
    }
  }

  private void normaliseRow(double[] m, int at) {
    double squares = 0;
    for (int k = at; k < at + 2 * n; k++) {
      squares += m[k] * m[k];
    }
    double factor = 1 / Math.sqrt(squares);
    for (int k = at; k < at + 2 * n; k++) {
      m[k] *= factor;
    }
  }

  /** Writes a draw from Haar's measure, which is a Gaussian matrix brought onto the group. */
  public void haar(RandomStream random, double[] out, int at) {
    for (int k = 0; k < Math.max(2, size() - 2 * n); k++) {
      out[at + k] = random.gaussian();
    }
    project(out, at);
  }

  /**
   * Writes the end of Brownian motion from the unit matrix, whose density solves ∂p/∂τ = Δp. On a
   * curved group a Gaussian step of variance σ² = 2h would spread too fast; 1/σ² = 1/2h + N/24
   * corrects that to second order.
   */
  public void heatWalk(double tau, Rng random, double[] out, int at) {
    boolean flat = dimension() == 1;
    int steps = flat ? 1 : (int) Math.ceil(tau / LONGEST_STRIDE);
    double width = 1 / Math.sqrt(steps / (2 * tau) + (flat ? 0 : n / 24.0));
    double[] stride = new double[dimension()];
    double[] scratch = new double[3 * size()];
    System.arraycopy(identity(), 0, out, at, size());
    for (int step = 0; step < steps; step++) {
      random.gaussians(stride);
      turn(width, stride, 0, out, at, scratch);
    }
  }
}
