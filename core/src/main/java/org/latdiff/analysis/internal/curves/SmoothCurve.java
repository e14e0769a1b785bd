package org.latdiff.analysis.internal.curves;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.polynomials.PolynomialFunctionLagrangeForm;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.stats.internal.NoisyCurve;
import org.latdiff.util.internal.Sums;

/**
 * Correlated estimates at rising values of x, so close that a polynomial through the nearest few
 * fills in between. The error of a finding includes how far one through fewer would move it.
 */
@SuppressWarnings("ArrayRecordComponent")
public record SmoothCurve(double[] x, List<Fluctuating> y) {
  private static final int POINTS = 7;

  /** The errors by which a curve must stand clear on each side of a crossing or a peak. */
  private static final double CLEAR = 3;

  /** The polynomial through some points in a row. */
  private record Local(double[] x, List<Fluctuating> y) {
    /** What each point adds to the value there, or to its first or second derivative. */
    double[] factors(double where, int derivative) {
      double unit = x[1] - x[0];
      double[] places = Arrays.stream(x).map(own -> (own - where) / unit).toArray();
      double[] factors = new double[x.length];
      for (int i = 0; i < x.length; i++) {
        double[] one = new double[x.length];
        one[i] = 1;
        factors[i] =
            new PolynomialFunctionLagrangeForm(places, one).getCoefficients()[derivative]
                * Math.max(1, derivative)
                / StrictMath.pow(unit, derivative);
      }
      return factors;
    }

    double value(double where, int derivative) {
      return Sums.dot(
          factors(where, derivative), y.stream().mapToDouble(Fluctuating::value).toArray());
    }

    double error(double where, int derivative) {
      return Fluctuating.exact(0).plus(factors(where, derivative), y).error();
    }
  }

  private Local near(double centre, int fewer) {
    int count = Math.max(3, Math.min(POINTS, x.length) - fewer);
    int nearest =
        IntStream.range(0, x.length)
            .boxed()
            .min(Comparator.comparingDouble(i -> Math.abs(x[i] - centre)))
            .orElseThrow();
    int first = Math.max(0, Math.min(x.length - count, nearest - count / 2));
    return new Local(Arrays.copyOfRange(x, first, first + count), y.subList(first, first + count));
  }

  /** NaN unless the function changes its sign between the two. */
  private static double root(UnivariateFunction f, double from, double to) {
    return f.value(from) * f.value(to) <= 0
        ? new BrentSolver(1e-9 * (to - from)).solve(1000, f, from, to)
        : Double.NaN;
  }

  /** The maximum, if the curve falls clearly on both sides of it. It takes five points. */
  public Optional<NoisyCurve.Peak> peak() {
    int top =
        IntStream.range(0, x.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> y.get(i).value()))
            .orElseThrow();
    Predicate<Fluctuating> lower =
        each -> y.get(top).value() - each.value() > CLEAR * y.get(top).plus(-1, each).error();
    if (x.length < 5
        || y.subList(0, top).stream().noneMatch(lower)
        || y.subList(top, x.length).stream().noneMatch(lower)) {
      return Optional.empty();
    }
    Local fine = near(x[top], 0);
    Local coarse = near(x[top], 2);
    double where = root(at -> fine.value(at, 1), x[top - 1], x[top + 1]);
    double rival = root(at -> coarse.value(at, 1), x[top - 1], x[top + 1]);
    if (Double.isNaN(where + rival)) {
      return Optional.empty();
    }
    double height = fine.value(where, 0);
    return Optional.of(
        new NoisyCurve.Peak(
            Estimate.of(
                where,
                StrictMath.hypot(fine.error(where, 1) / fine.value(where, 2), rival - where)),
            Estimate.of(
                height, StrictMath.hypot(fine.error(where, 0), coarse.value(rival, 0) - height))));
  }

  /** Where it passes an independent curve, if it clearly does so once. */
  public Optional<Estimate> crossing(SmoothCurve other) {
    if (Math.min(x.length, other.x.length) < 5) {
      return Optional.empty();
    }
    double[] clear =
        DoubleStream.concat(Arrays.stream(x), Arrays.stream(other.x))
            .filter(at -> covers(at) && other.covers(at))
            .sorted()
            .distinct()
            .filter(at -> Math.abs(gap(other, at, 0, 0)) > CLEAR * noise(other, at))
            .toArray();
    int[] changes =
        IntStream.range(1, clear.length)
            .filter(i -> gap(other, clear[i - 1], 0, 0) * gap(other, clear[i], 0, 0) < 0)
            .toArray();
    if (changes.length != 1) {
      return Optional.empty();
    }
    double from = clear[changes[0] - 1];
    double to = clear[changes[0]];
    double where = root(at -> gap(other, at, 0, 0), from, to);
    double rival = root(at -> gap(other, at, 0, 2), from, to);
    double error = StrictMath.hypot(noise(other, where) / gap(other, where, 1, 0), rival - where);
    return Optional.of(Estimate.of(where, error)).filter(unused -> Double.isFinite(error));
  }

  private boolean covers(double at) {
    return at >= x[0] && at <= x[x.length - 1];
  }

  private double gap(SmoothCurve other, double at, int derivative, int fewer) {
    return near(at, fewer).value(at, derivative) - other.near(at, fewer).value(at, derivative);
  }

  private double noise(SmoothCurve other, double at) {
    return StrictMath.hypot(near(at, 0).error(at, 0), other.near(at, 0).error(at, 0));
  }
}
