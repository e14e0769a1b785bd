package org.latdiff.theories.internal.schwinger;

import java.util.Arrays;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.NumericalException;
import org.latdiff.kernel.internal.ComplexBlock;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The determinant of D and the blocks of its inverse, by eliminating one time slice after another,
 * with slice 0 last. That costs L³T, where a dense matrix costs L³T³. An instance is one thread's
 * workspace, and remembers its latest field.
 *
 * <p>What the eliminated slices leave behind is a matrix V. Its columns are the upper components of
 * slice 0 and the lower ones of the next slice; its rows are the upper ones of the next slice and
 * the lower ones of slice 0. D has −V there.
 */
public final class Elimination {

  /**
   * On a uniform field beyond the critical κ the entries of V grow along time, and rounding grows
   * with them.
   */
  private static final double MOST_GROWTH = 1e6;

  /**
   * Turning each link by this much at random ends that. A uniform field has no force, so its
   * determinant moves only at second order.
   */
  private static final double SHAKE = 1e-7;

  /**
   * Far from its source the propagator is a small difference of such entries. Up to this growth it
   * keeps nine digits.
   */
  private static final double MOST_GROWTH_FOR_PION = 1e3;

  private static final ThreadLocal<@Nullable Elimination> LATEST = new ThreadLocal<>();

  private final DiracEntries entries;
  private final int width;
  private final Inverter inverter;

  /** For each slice, the inverse Z⁻¹ of what is left of its block. */
  private final ComplexBlock[] inverses;

  /** For each slice, the matrix E that gives its components from V's columns. */
  private final ComplexBlock[] responses;

  /** For each slice, the part of V by which it feeds back into slice 0. */
  private final ComplexBlock[] feedbacks;

  private final ComplexBlock[] work = new ComplexBlock[4];
  private final double[] field;
  private double kappa = Double.NaN;
  private double logDeterminant;
  private double growth;

  private Elimination(Lattice lattice) {
    this.entries = new DiracEntries(lattice);
    this.width = entries.width;
    Require.heap("the Dirac operator on " + lattice, 144.0 * width * width * (entries.period + 2));
    this.inverter = new Inverter(width);
    this.inverses =
        Stream.generate(() -> ComplexBlock.of(2 * width, 2 * width))
            .limit(entries.period)
            .toArray(ComplexBlock[]::new);
    this.responses =
        Stream.generate(() -> ComplexBlock.of(2 * width, 2 * width))
            .limit(entries.period)
            .toArray(ComplexBlock[]::new);
    this.feedbacks =
        Stream.generate(() -> ComplexBlock.of(width, width))
            .limit(entries.period)
            .toArray(ComplexBlock[]::new);
    Arrays.setAll(work, i -> ComplexBlock.of(2 * width, 2 * width));
    this.field = new double[2 * lattice.volume()];
  }

  /** This thread's workspace, with a field eliminated. */
  public static Elimination of(Lattice lattice, double kappa, double[] links) {
    Elimination own = LATEST.get();
    if (own == null || !own.entries.lattice.equals(lattice)) {
      LATEST.remove();
      own = new Elimination(lattice);
      LATEST.set(own);
    }
    if (own.kappa != kappa || !Arrays.equals(own.field, links)) {
      own.kappa = Double.NaN;
      own.factorise(kappa, links);
      own.kappa = kappa;
      System.arraycopy(links, 0, own.field, 0, links.length);
    }
    return own;
  }

  private void factorise(double hopping, double[] links) {
    entries.load(hopping, links);
    growth = eliminate();
    if (!(growth < MOST_GROWTH)
        && !(Math.abs(shaken(hopping, links, 0) - shaken(hopping, links, 1)) < 1e-7)) {
      throw new NumericalException(
          "the determinant loses its precision on "
              + entries.lattice
              + ", as kappa is far beyond its critical value; lower `kappa`, or shorten the last"
              + " axis");
    }
    if (inverter.metSingular()) {
      throw new NumericalException(
          "the Dirac operator is singular on a field, which so has no weight and no propagator;"
              + " change `kappa` a little, or leave that field out");
    }
    logDeterminant = inverter.logSquaredDeterminant();
  }

  /** log det D² of a field that is shaken in one of several ways, which must agree. */
  private double shaken(double hopping, double[] links, int way) {
    double[] moved = new double[links.length];
    Rng.of(0, "shake", way).gaussians(moved);
    Sums.scale(SHAKE, moved, moved);
    Sums.addScaled(1, links, moved);
    entries.load(hopping, moved);
    eliminate();
    return inverter.logSquaredDeterminant();
  }

  /** Returns how large the entries of V became. */
  private double eliminate() {
    inverter.reset();
    ComplexBlock v = work[0].clear();
    entries.addHops(0, v.quarter(0, 0), v.quarter(1, 1));
    double squared = 0;
    for (int t = 1; t < entries.period; t++) {
      ComplexBlock z = inverses[t].clear();
      ComplexBlock e = responses[t];
      subtract(v.quarter(0, 1), z.quarter(0, 1));
      entries.addSlice(t, z);
      inverter.invertByHalves(z);
      e.block(0, 0, 2 * width, width)
          .setProduct(1, z.block(0, 0, 2 * width, width), v.quarter(0, 0));
      entries.hopBackwards(
          t, z.block(0, width, 2 * width, width), e.block(0, width, 2 * width, width));
      feedbacks[t].copy(v.quarter(1, 1));
      entries.hopForwards(t, e.block(0, 0, width, 2 * width), v);
      v.quarter(1, 0).addProduct(1, feedbacks[t], e.quarter(1, 0));
      v.quarter(1, 1).setProduct(1, feedbacks[t], e.quarter(1, 1));
      for (int x = 0; x < 2 * width; x++) {
        squared =
            Math.max(
                squared,
                Inverter.square(v, x, x) + Inverter.square(v, x, (x + width) % (2 * width)));
      }
    }
    subtract(v, inverses[0].clear());
    entries.addSlice(0, inverses[0]);
    inverter.invert(inverses[0]);
    return Math.sqrt(squared);
  }

  private static void subtract(ComplexBlock m, ComplexBlock from) {
    for (int i = 0; i < m.rows(); i++) {
      for (int j = 0; j < m.columns(); j++) {
        from.add(i, j, -m.re(i, j), -m.im(i, j));
      }
    }
  }

  /** log det D², for two flavours. */
  public double logDeterminant() {
    return logDeterminant;
  }

  /**
   * Shows the block of D⁻¹ within each slice. With Γ the block from V's rows to its columns, and F
   * the map from the slice to V's rows, that is Z⁻¹ + E Γ F.
   */
  private void forEachSlice(ObjIntConsumer<ComplexBlock> visitor) {

    ComplexBlock gamma = work[0].copy(inverses[0]);
    visitor.accept(gamma, 0);
    for (int t = entries.period - 1; t > 0; t--) {
      ComplexBlock z = inverses[t];
      ComplexBlock f = work[1];
      entries.hopForwards(t, z.block(0, 0, width, 2 * width), f);
      f.block(width, 0, width, 2 * width)
          .setProduct(1, feedbacks[t], z.block(width, 0, width, 2 * width));
      ComplexBlock eGamma = work[2].setProduct(1, responses[t], gamma);
      ComplexBlock g = work[3].copy(z).addProduct(1, eGamma, f);
      visitor.accept(g, t);
      gamma
          .quarter(0, 0)
          .copy(
              g.quarter(0, 0)
                  .setProduct(
                      1, gamma.block(0, 0, width, 2 * width), f.block(0, 0, 2 * width, width)));
      gamma.quarter(1, 0).copy(g.quarter(1, 0));
      gamma.quarter(1, 1).copy(eGamma.quarter(1, 1));
    }
  }

  /** Writes the gradient of log det D². */
  public void force(double[] out) {
    forEachSlice((g, t) -> entries.force(t, g, out));
  }

  /** tr D⁻¹ / V. */
  public double condensate() {
    double[] trace = {0};
    forEachSlice(
        (g, t) -> {
          for (int i = 0; i < 2 * width; i++) {
            trace[0] += g.re(i, i);
          }
        });
    return trace[0] / entries.lattice.volume();
  }

  /** For each t, Σ |D⁻¹(x, t; y, 0)|² over x and the spins, averaged over y. */
  public double[] pion() {
    if (!(growth < MOST_GROWTH_FOR_PION)) {
      return new FoldedBand(entries.lattice, kappa, field).pion();
    }
    double[] sums = new double[entries.period];
    ComplexBlock known = work[0].copy(inverses[0]);
    for (int t = entries.period; t > 0; t--) {
      ComplexBlock g = t == entries.period ? known : work[1].setProduct(1, responses[t], known);
      known.block(width, 0, width, 2 * width).copy(g.block(width, 0, width, 2 * width));
      sums[t % entries.period] = Inverter.sumOfSquares(g, width);
    }
    return sums;
  }
}
