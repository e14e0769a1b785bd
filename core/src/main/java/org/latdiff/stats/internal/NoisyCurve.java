package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.special.Gamma;
import org.latdiff.stats.Estimate;

/**
 * Independent estimates of a smooth function at rising values of x. Each finding comes from a
 * polynomial through the most points near it that it fits, and its error includes how far other
 * curves move it.
 */
@SuppressWarnings("ArrayRecordComponent")
public record NoisyCurve(double[] x, List<Estimate> y) {
  /** A fit that chance would make this rarely takes fewer points. */
  private static final double POOR_FIT = 0.05;

  /** The errors by which the points must stand clear on each side of a zero or a peak. */
  private static final double CLEAR = 2;

  private static final int SEARCH = 256;

  /** Where a curve is highest, and how high. */
  public record Peak(Estimate position, Estimate height) {}

  /** This curve less an independent one, where both have a point. */
  public NoisyCurve minus(NoisyCurve other) {
    int[] shared =
        IntStream.range(0, x.length).filter(i -> Arrays.binarySearch(other.x, x[i]) >= 0).toArray();
    return new NoisyCurve(
        Arrays.stream(shared).mapToDouble(i -> x[i]).toArray(),
        Arrays.stream(shared)
            .mapToObj(
                i -> {
                  Estimate theirs = other.y.get(Arrays.binarySearch(other.x, x[i]));
                  return Estimate.of(
                      y.get(i).value() - theirs.value(),
                      Math.hypot(y.get(i).error(), theirs.error()));
                })
            .toList());
  }

  /** Where it changes sign, if it clearly does. It takes three points. */
  public Optional<Estimate> zero() {
    int best = 0;
    double clearest = CLEAR;
    for (int split = 1; split < x.length && x.length > 2; split++) {
      double before = significance(0, split);
      double after = significance(split, x.length);
      double clarity = before * after < 0 ? Math.min(Math.abs(before), Math.abs(after)) : 0;
      if (clarity > clearest && y.get(split - 1).value() * y.get(split).value() <= 0) {
        best = split;
        clearest = clarity;
      }
    }
    if (best == 0) {
      return Optional.empty();
    }
    double centre = (x[best - 1] + x[best]) / 2;
    int degree = Math.min(3, x.length - 1);
    return judged(
        centre,
        degree,
        fit -> fit.root(false),
        List.of(window(centre, degree - 1).fit(centre, degree - 1).root(false)));
  }

  /** The mean of some points, in its own errors. */
  private double significance(int from, int to) {
    return y.subList(from, to).stream().mapToDouble(each -> each.value() / each.error()).sum()
        / Math.sqrt(to - from);
  }

  /** The maximum of a positive curve, if it falls clearly on both sides. */
  public Optional<Peak> peak() {
    int top =
        IntStream.range(0, x.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> y.get(i).value()))
            .orElseThrow();
    Predicate<Estimate> lower =
        each ->
            y.get(top).value() - each.value()
                > CLEAR * Math.hypot(y.get(top).error(), each.error());
    if (y.subList(0, top).stream().noneMatch(lower)
        || y.subList(top, x.length).stream().noneMatch(lower)
        || y.stream().anyMatch(each -> each.value() <= 0)) {
      return Optional.empty();
    }
    // A Gaussian peak is a parabola in the logarithm, and a Lorentzian one in the inverse.
    NoisyCurve logs =
        mapped(each -> Estimate.of(StrictMath.log(each.value()), each.error() / each.value()));
    NoisyCurve inverses =
        mapped(each -> Estimate.of(1 / each.value(), each.error() / (each.value() * each.value())));
    int degree = Math.min(4, x.length - 1);
    int simpler = Math.max(2, degree - 1);
    Fit gaussian = logs.window(x[top], simpler).fit(x[top], simpler);
    Fit lorentzian = inverses.window(x[top], degree).fit(x[top], degree);
    Optional<Estimate> position =
        logs.judged(
            x[top],
            degree,
            fit -> fit.root(true),
            List.of(gaussian.root(true), lorentzian.root(true)));
    Optional<Estimate> height =
        logs.judged(
            x[top],
            degree,
            fit -> StrictMath.exp(fit.extreme()),
            List.of(StrictMath.exp(gaussian.extreme()), 1 / lorentzian.extreme()));
    return position.flatMap(where -> height.map(how -> new Peak(where, how)));
  }

  private NoisyCurve mapped(UnaryOperator<Estimate> function) {
    return new NoisyCurve(x, y.stream().map(function).toList());
  }

  /**
   * A figure of the fit, whose error joins that from each point with the distance to the farthest
   * rival value.
   */
  private Optional<Estimate> judged(
      double centre, int degree, ToDoubleFunction<Fit> figure, List<Double> rivals) {
    NoisyCurve near = window(centre, degree);
    double value = figure.applyAsDouble(near.fit(centre, degree));
    double error =
        rivals.stream().mapToDouble(rival -> Math.abs(rival - value)).max().orElseThrow();
    // The test of a fit lets a bias of about one error pass, which two more terms bring out.
    int richer = Math.min(degree + 2, near.x.length - 1);
    error = Math.max(error, Math.abs(figure.applyAsDouble(near.fit(centre, richer)) - value));
    for (int i = 0; i < near.x.length; i++) {
      List<Estimate> moved = new ArrayList<>(near.y);
      Estimate point = moved.get(i);
      moved.set(i, Estimate.of(point.value() + 0.01 * point.error(), point.error()));
      error =
          Math.hypot(
              error,
              (figure.applyAsDouble(new NoisyCurve(near.x, moved).fit(centre, degree)) - value)
                  / 0.01);
    }
    return Double.isFinite(value + error)
        ? Optional.of(Estimate.of(value, error))
        : Optional.empty();
  }

  /** The most points round a centre that a polynomial fits. */
  private NoisyCurve window(double centre, int degree) {
    int freedom = x.length - degree - 1;
    if (freedom == 0
        || Gamma.regularizedGammaQ(freedom / 2.0, fit(centre, degree).chiSquare / 2) > POOR_FIT) {
      return this;
    }
    int from = centre - x[0] > x[x.length - 1] - centre ? 1 : 0;
    int to = from + x.length - 1;
    return new NoisyCurve(Arrays.copyOfRange(x, from, to), y.subList(from, to))
        .window(centre, degree);
  }

  private Fit fit(double centre, int degree) {
    double width = x[x.length - 1] - x[0];
    RealMatrix design = new Array2DRowRealMatrix(x.length, degree + 1);
    RealVector values = new ArrayRealVector(x.length);
    for (int i = 0; i < x.length; i++) {
      values.setEntry(i, y.get(i).value() / y.get(i).error());
      for (int power = 0; power <= degree; power++) {
        design.setEntry(
            i, power, StrictMath.pow((x[i] - centre) / width, power) / y.get(i).error());
      }
    }
    RealVector coefficients = new QRDecomposition(design).getSolver().solve(values);
    RealVector residuals = design.operate(coefficients).subtract(values);
    return new Fit(
        new PolynomialFunction(coefficients.toArray()),
        centre,
        width,
        residuals.dotProduct(residuals));
  }

  /** A polynomial in (x − centre) / width. */
  private record Fit(PolynomialFunction polynomial, double centre, double width, double chiSquare) {
    /** The zero nearest to the centre, of the curve or of its slope; NaN if there is none. */
    double root(boolean ofSlope) {
      PolynomialFunction f = ofSlope ? polynomial.polynomialDerivative() : polynomial;
      for (int step = 0; step < SEARCH; step++) {
        for (int side : new int[] {-1, 1}) {
          double a = (double) Math.min(side * step, side * (step + 1)) / SEARCH;
          double b = a + 1.0 / SEARCH;
          if (f.value(a) * f.value(b) <= 0) {
            return centre + width * new BrentSolver(1e-14).solve(200, f, a, b);
          }
        }
      }
      return Double.NaN;
    }

    double extreme() {
      return polynomial.value((root(true) - centre) / width);
    }
  }
}
