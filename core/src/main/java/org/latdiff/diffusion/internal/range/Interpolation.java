package org.latdiff.diffusion.internal.range;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.latdiff.util.internal.Sums;

/** Least squares in the polynomials of a {@link Span}, from values at some of its points. */
public final class Interpolation {
  /** A polynomial counts as determined if earlier ones leave this much of its largest value. */
  private static final double LEAST_NEW = 0.15;

  private final int terms;
  private final List<Integer> determined = new ArrayList<>();
  private final RealMatrix inverse;

  /** Given the value of every polynomial at each point. */
  public Interpolation(Span span, List<double[]> bases) {
    this(span, bases, degrees -> true);
  }

  private Interpolation(Span span, List<double[]> bases, Predicate<List<Integer>> allowed) {
    this.terms = span.terms();
    double[] largest = span.largest();
    List<double[]> units = new ArrayList<>();
    for (int term = 0; term < terms; term++) {
      double[] rest = column(bases, term);
      units.forEach(unit -> Sums.addScaled(-Sums.dot(unit, rest), unit, rest));
      double length = Math.sqrt(Sums.dot(rest, rest));
      if (allowed.test(span.degrees().get(term)) && length > LEAST_NEW * largest[term]) {
        Sums.scale(1 / length, rest, rest);
        units.add(rest);
        determined.add(term);
      }
    }
    RealMatrix design =
        new Array2DRowRealMatrix(
            determined.stream().map(term -> column(bases, term)).toArray(double[][]::new));
    this.inverse = new QRDecomposition(design.transpose()).getSolver().getInverse();
  }

  /**
   * The same in no more than a parabola in the couplings, for values with noise, of which higher
   * degrees would make ripples.
   */
  public static Interpolation smooth(Span span, List<double[]> bases) {
    return new Interpolation(
        span,
        bases,
        degrees ->
            degrees.get(degrees.size() - 1) == 0 && degrees.stream().mapToInt(n -> n).sum() <= 2);
  }

  private static double[] column(List<double[]> bases, int term) {
    return bases.stream().mapToDouble(basis -> basis[term]).toArray();
  }

  /** Whether the points determine every polynomial. */
  public boolean isComplete() {
    return determined.size() == terms;
  }

  /** These values of the polynomials, with zero for those that the points do not determine. */
  public double[] determinedPart(double[] basis) {
    double[] part = new double[terms];
    determined.forEach(term -> part[term] = basis[term]);
    return part;
  }

  /** The share that the value at one point has in each coefficient. */
  public double[] shares(int point) {
    double[] shares = new double[terms];
    for (int k = 0; k < determined.size(); k++) {
      shares[determined.get(k)] = inverse.getEntry(k, point);
    }
    return shares;
  }

  /** The coefficients that fit a value at each point. */
  public List<Double> fit(IntToDoubleFunction values) {
    double[] coefficients = new double[terms];
    for (int point = 0; point < inverse.getColumnDimension(); point++) {
      Sums.addScaled(values.applyAsDouble(point), shares(point), coefficients);
    }
    return Arrays.stream(coefficients).boxed().toList();
  }
}
