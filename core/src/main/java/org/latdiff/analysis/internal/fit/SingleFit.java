package org.latdiff.analysis.internal.fit;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.latdiff.analysis.internal.fit.Ansatz.Term;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;

/** One ansatz, fitted on one range of times. */
public final class SingleFit {
  /** A fitted number, with its derivatives by the points. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Linear(double value, double[] slopes) {}

  /** One exponential of the fit. */
  public record State(Term kind, Estimate mass, Estimate amplitude) {}

  /** The second state is tried at these multiples of the first one's mass. */
  private static final double[] CLOSE = {1.25, 1.5, 2};

  private final Window window;
  private final Ansatz ansatz;
  private final double[] masses;

  /** Each at the origin of its term. */
  private final double[] amplitudes;

  /** The derivatives of each mass, and then of each amplitude. */
  private final double[][] slopes;

  private final Goodness goodness;
  private final int ground;

  private SingleFit(Window window, Ansatz ansatz, Minimiser.Trial least) {
    this.window = window;
    this.ansatz = ansatz;
    this.masses = least.masses;
    this.amplitudes = least.amplitudes;
    RealMatrix jacobian = least.jacobian();
    RealMatrix inverse =
        new Array2DRowRealMatrix(
            new QRDecomposition(jacobian).getSolver().getInverse().getData(), false);
    this.slopes = Arrays.stream(inverse.getData()).map(window::slopes).toArray(double[][]::new);
    this.goodness = window.goodness(least.chi2, jacobian, inverse);
    this.ground = order().findFirst().orElseThrow();
  }

  /** At a minimum, unless some parameter has no effect there. */
  static Optional<SingleFit> of(Window window, Ansatz ansatz, Minimiser.Trial least) {
    try {
      return Optional.of(new SingleFit(window, ansatz, least))
          .filter(fit -> Double.isFinite(fit.error(fit.mass()) + fit.error(fit.amplitude())));
    } catch (MathRuntimeException singular) {
      return Optional.empty();
    }
  }

  private Stream<Integer> order() {
    return IntStream.range(0, masses.length)
        .boxed()
        .sorted(
            Comparator.<Integer, Term>comparing(ansatz.terms()::get)
                .thenComparingDouble(k -> masses[k]));
  }

  /** That of the lightest state. */
  Linear mass() {
    return new Linear(masses[ground], slopes[ground]);
  }

  /** That of the lightest state. */
  Linear amplitude() {
    return amplitude(ground);
  }

  /** The factor of exp(−m t), or of exp(−m (last − t)) for a rising term. */
  private Linear amplitude(int k) {
    int origin = ansatz.terms().get(k) == Term.RISING ? 0 : window.first();
    double factor = StrictMath.exp(masses[k] * origin);
    return times(k, factor, origin * factor);
  }

  /** The amplitude of a term times a function of its mass, with this value and derivative. */
  private Linear times(int k, double factor, double derivative) {
    double[] sum = new double[slopes[k].length];
    Sums.addScaled(factor, slopes[masses.length + k], sum);
    Sums.addScaled(amplitudes[k] * derivative, slopes[k], sum);
    return new Linear(amplitudes[k] * factor, sum);
  }

  double error(Linear number) {
    return goodness.widening() * window.covariance().error(number.slopes());
  }

  private Estimate estimate(Linear number) {
    return Estimate.of(number.value(), error(number));
  }

  /** Its exponentials, with the lightest state first. */
  public List<State> states() {
    return order()
        .map(
            k ->
                new State(
                    ansatz.terms().get(k),
                    estimate(new Linear(masses[k], slopes[k])),
                    estimate(amplitude(k))))
        .toList();
  }

  /** The fitted correlator at any time. */
  public double curve(int time) {
    return IntStream.range(0, masses.length)
        .mapToDouble(k -> term(k, ansatz.shape().folded(time)))
        .sum();
  }

  private double term(int k, int time) {
    return amplitudes[k] * ansatz.at(k, masses[k], time, window);
  }

  /**
   * The sum over the other smooth terms of their size beside the lightest state, each times a
   * factor.
   */
  private double others(int time, IntToDoubleFunction factor) {
    return IntStream.range(0, masses.length)
        .filter(k -> k != ground && ansatz.terms().get(k) != Term.OSCILLATING)
        .mapToDouble(k -> Math.abs(factor.applyAsDouble(k) * term(k, time) / term(ground, time)))
        .sum();
  }

  private IntStream timesUpTo(int lastTime) {
    return window.points().stream().mapToInt(Point::time).filter(time -> time <= lastTime);
  }

  /**
   * On how many of its times, up to some time, the effective mass is within a share of the mass.
   */
  long plateau(int lastTime, double share) {
    IntToDoubleFunction pull =
        k -> masses[k] / masses[ground] + (ansatz.terms().get(k) == Term.RISING ? 1 : -1);
    return timesUpTo(lastTime).filter(time -> others(time, pull) < share).count();
  }

  /**
   * Whether the data show its lightest state. A term too many finds a light state in the noise,
   * splits one state in two, or stands for a constant, and none of those has the mass that is
   * sought.
   */
  boolean isResolved(int lastTime) {
    double mass = masses[ground];
    // A shallow cosh depends on the square of its mass, whose relative error is twice as large.
    boolean shallow =
        ansatz.shape().sign() != 0 && mass * (ansatz.shape().period() - 2 * first()) < 4;
    return mass > (shallow ? 2 : 1) * Signal.CLEAR * error(mass())
        && timesUpTo(lastTime).anyMatch(time -> others(time, k -> 1) < 1)
        && IntStream.range(0, masses.length)
            .noneMatch(
                k -> ansatz.terms().get(k) == Term.RISING && masses[k] * (last() - first()) < 1)
        && window.points().stream()
            .map(
                point ->
                    times(
                        ground,
                        ansatz.at(ground, mass, point.time(), window),
                        ansatz.slope(ground, mass, point.time(), window)))
            .anyMatch(part -> Math.abs(part.value()) > Signal.CLEAR * error(part));
  }

  /**
   * The factor by which its linear errors are too small. Where the data hardly fix the second mass,
   * χ² has a long, bent valley, along which that state comes closer and the first grows lighter.
   */
  double valley() {
    if (ansatz.states() < 2) {
      return 1;
    }
    int next = order().skip(1).findFirst().orElseThrow();
    if (masses[next] - masses[ground]
        > Signal.CLEAR * error(new Linear(masses[next], slopes[next]))) {
      return 1;
    }
    Minimiser minimiser = new Minimiser(window, false);
    return Arrays.stream(CLOSE)
        .filter(ratio -> ratio * masses[ground] < masses[next])
        .mapToObj(
            ratio -> {
              double[] start = masses.clone();
              start[next] = ratio * masses[ground];
              return minimiser.holding(ansatz, start, next);
            })
        .flatMap(Optional::stream)
        .mapToDouble(
            other -> {
              double rise =
                  (other.chi2 - goodness.chi2()) * goodness.freedom() / goodness.expected();
              return rise < 4
                  ? (masses[ground] - other.masses[ground])
                      / Math.sqrt(Math.max(1, rise))
                      / error(mass())
                  : 1;
            })
        .reduce(1, Math::max);
  }

  Window window() {
    return window;
  }

  /** The first time that it fits. */
  public int first() {
    return window.first();
  }

  /** The last. */
  public int last() {
    return window.last();
  }

  public boolean isCorrelated() {
    return window.isCorrelated();
  }

  public Ansatz ansatz() {
    return ansatz;
  }

  public Goodness goodness() {
    return goodness;
  }
}
