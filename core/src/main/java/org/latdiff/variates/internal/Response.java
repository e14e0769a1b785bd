package org.latdiff.variates.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.theory.internal.spins.SpinSums;

/**
 * The improved correlator of a real field, or of each component of a vector with the same w. With s
 * its mean over a time slice, and c_k the variates of some heads f_k on that slice, r = s + Σ w_k
 * c_k has little variance if w is right for each frequency. By parts, ⟨s* s⟩ = ⟨s* r⟩ + ⟨Σ w_k
 * f_k·∇s*⟩. The first term has lost most of its noise, and the second carries the signal.
 *
 * <p>From an offset on, a row holds s and then each c_k, with the real and imaginary part at each
 * frequency up to π, component by component. Then comes each f_k·∇s*, summed over the components,
 * which is the same at all frequencies.
 *
 * @param period the lattice's extent in time
 */
public record Response(int offset, int heads, int period, int components) {
  /** The layout of the rows of some variates, on a lattice. */
  public static Response of(Variates variates, Lattice lattice) {
    return new Response(
        variates.count(), variates.heads(), TimeSlices.period(lattice), variates.components());
  }

  /** Their number; none without heads. */
  public int frequencies() {
    return heads == 0 ? 0 : period / 2 + 1;
  }

  /** The frequencies of all components, one component after the other. */
  public int waves() {
    return components * frequencies();
  }

  /** The length of a row. */
  public int width() {
    return contact(heads);
  }

  /** Where the real part of s lies for the head −1, and else that of the head's variate. */
  public int mode(int head, int wave) {
    return offset + 2 * ((head + 1) * waves() + wave);
  }

  /** Where f·∇s* lies. */
  public int contact(int head) {
    return mode(heads, 0) + head;
  }

  /** Empty sums for the weights of the first heads, at each frequency. */
  List<LeastSquares> sums(int used) {
    return Stream.generate(() -> new LeastSquares(2 * used, 1)).limit(frequencies()).toList();
  }

  /** Adds a field, whose weight multiplies its row. */
  void add(double[] row, double weight, List<LeastSquares> sums) {
    double[] real = new double[2 * heads];
    double[] imaginary = new double[2 * heads];
    for (int wave = 0; wave < waves(); wave++) {
      LeastSquares own = sums.get(wave % frequencies());
      for (int k = 0; k < heads; k++) {
        real[2 * k] = weight * row[mode(k, wave)];
        imaginary[2 * k] = weight * row[mode(k, wave) + 1];
        real[2 * k + 1] = -imaginary[2 * k];
        imaginary[2 * k + 1] = real[2 * k];
      }
      own.add(real, new double[] {weight * row[mode(-1, wave)]});
      own.add(imaginary, new double[] {weight * row[mode(-1, wave) + 1]});
    }
  }

  /** For each frequency, the real and imaginary part of each w_k. */
  static double[][] solve(List<LeastSquares> sums, ToDoubleFunction<LeastSquares> ridge) {
    return sums.stream()
        .map(each -> each.solve(ridge.applyAsDouble(each))[0])
        .toArray(double[][]::new);
  }

  /** The real and imaginary part of r − s in each wave. */
  private double[] changes(double[] row, double[][] w) {
    double[] changes = new double[2 * waves()];
    for (int wave = 0; wave < waves(); wave++) {
      double[] own = w[wave % frequencies()];
      for (int k = 0; k < own.length / 2; k++) {
        int at = mode(k, wave);
        changes[2 * wave] += own[2 * k] * row[at] - own[2 * k + 1] * row[at + 1];
        changes[2 * wave + 1] += own[2 * k] * row[at + 1] + own[2 * k + 1] * row[at];
      }
    }
    return changes;
  }

  /** What to add to |s|² at each frequency. Each has mean zero. */
  public double[] corrections(double[] row, double[][] w) {
    double[] changes = changes(row, w);
    double[] corrections = new double[frequencies()];
    for (int wave = 0; wave < waves(); wave++) {
      corrections[wave % frequencies()] +=
          row[mode(-1, wave)] * changes[2 * wave] + row[mode(-1, wave) + 1] * changes[2 * wave + 1];
    }
    for (int p = 0; p < corrections.length; p++) {
      for (int k = 0; k < w[p].length / 2; k++) {
        corrections[p] += w[p][2 * k] * row[contact(k)];
      }
    }
    return corrections;
  }

  /**
   * The share of each frequency's |s|² in a measurement, as far as it is known to be a sum of them.
   */
  double[] shares(Measurement measurement) {
    double[] shares = new double[frequencies()];
    if (measurement instanceof Joint.Component part
        && (part.joint() == TimeSlices.PRODUCTS || part.joint() == SpinSums.PRODUCTS)) {
      Arrays.setAll(
          shares,
          p ->
              images(p)
                  * StrictMath.cos(2 * Math.PI * p * part.index() / period)
                  / period
                  / period);
    } else if ((measurement.equals(TimeSlices.LOWEST_MODE)
            || measurement.equals(SpinSums.LOWEST_MODE))
        && shares.length > 1) {
      shares[1] = 1.0 / period / period;
    }
    return shares;
  }

  /** All frequencies but 0 and π stand for their negative too. */
  private int images(int frequency) {
    return 2 * frequency % period == 0 ? 1 : 2;
  }

  /** Returns Σ |r|² over the frequencies from one on, and writes its slopes by the variates. */
  double residual(double[] row, double[][] w, int lowest, double[] slopes) {
    double[] r = changes(row, w);
    double sum = 0;
    for (int wave = 0; wave < waves(); wave++) {
      int p = wave % frequencies();
      if (p < lowest) {
        continue;
      }
      double re = r[2 * wave] + row[mode(-1, wave)];
      double im = r[2 * wave + 1] + row[mode(-1, wave) + 1];
      sum += images(p) * (re * re + im * im);
      for (int k = 0; k < w[p].length / 2; k++) {
        slopes[mode(k, wave)] = 2 * images(p) * (re * w[p][2 * k] + im * w[p][2 * k + 1]);
        slopes[mode(k, wave) + 1] = 2 * images(p) * (im * w[p][2 * k] - re * w[p][2 * k + 1]);
      }
    }
    return sum;
  }
}
