package org.latdiff.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.exception.MathRuntimeException;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.DecompositionSolver;
import org.hipparchus.linear.QRDecomposition;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/**
 * Finds the least χ² on one window. The amplitudes are linear, and are solved for at each step, so
 * Levenberg and Marquardt's method searches only the logarithms of the masses (Golub and Pereyra's
 * variable projection, with Kaufman's Jacobian).
 */
final class Minimiser {
  private static final double LIGHTEST = 1e-6;
  private static final double HEAVIEST = 30;
  private static final int MOST_STEPS = 60;

  /** The mass of a further term starts as one of these multiples of the first. */
  private static final double[] RATIOS = {0.3, 0.8, 1.4, 2, 3, 5, 10, 25};

  private final Window window;
  private final boolean thorough;
  private final RealVector target;
  private final Map<Ansatz, Optional<Trial>> solved = new HashMap<>();

  /** Some masses, with the best amplitudes for them. */
  final class Trial {
    final double[] masses;
    final double[] amplitudes;
    final double chi2;
    private final Ansatz ansatz;
    private final RealMatrix terms;
    private final DecompositionSolver solver;
    private final RealVector fitted;

    private Trial(Ansatz ansatz, double[] masses) {
      this.ansatz = ansatz;
      this.masses = masses;
      this.terms = new Array2DRowRealMatrix(target.getDimension(), masses.length);
      for (int k = 0; k < masses.length; k++) {
        int term = k;
        terms.setColumn(
            k, window.whitened(point -> ansatz.at(term, masses[term], point.time(), window)));
      }
      this.solver = new QRDecomposition(terms).getSolver();
      RealVector best = solver.solve(target);
      this.amplitudes = best.toArray();
      this.fitted = terms.operate(best);
      this.chi2 = StrictMath.pow(fitted.getDistance(target), 2);
    }

    private double[] byMass(int k) {
      return window.whitened(
          point -> amplitudes[k] * ansatz.slope(k, masses[k], point.time(), window));
    }

    private Pair<RealVector, RealMatrix> projected(int held) {
      RealMatrix jacobian = new Array2DRowRealMatrix(target.getDimension(), masses.length);
      for (int k = 0; k < masses.length; k++) {
        RealVector slope =
            new ArrayRealVector(byMass(k), false).mapMultiply(k == held ? 0 : masses[k]);
        jacobian.setColumnVector(k, slope.subtract(terms.operate(solver.solve(slope))));
      }
      return new Pair<>(fitted, jacobian);
    }

    /** The derivatives of the whitened curve by each mass, and then by each amplitude. */
    RealMatrix jacobian() {
      RealMatrix jacobian = new Array2DRowRealMatrix(target.getDimension(), 2 * masses.length);
      for (int k = 0; k < masses.length; k++) {
        jacobian.setColumn(k, byMass(k));
        jacobian.setColumn(masses.length + k, terms.getColumn(k));
      }
      return jacobian;
    }
  }

  /** A thorough one descends from every start, and any other only from the best. */
  Minimiser(Window window, boolean thorough) {
    this.window = window;
    this.thorough = thorough;
    this.target = new ArrayRealVector(window.whitened(Point::value), false);
  }

  /**
   * The minimum, unless the terms cannot be told apart.
   *
   * @param hints masses to start from, besides those of the simpler ansatz
   */
  Optional<Trial> solve(Ansatz ansatz, List<double[]> hints) {
    if (!solved.containsKey(ansatz)) {
      List<double[]> starts = new ArrayList<>(hints);
      starts.addAll(starts(ansatz));
      Comparator<Trial> byChi2 = Comparator.comparingDouble(trial -> trial.chi2);
      solved.put(
          ansatz,
          starts.stream()
              .flatMap(masses -> attempt(() -> new Trial(ansatz, masses)).stream())
              .sorted(byChi2)
              .limit(thorough ? starts.size() : 1)
              .flatMap(start -> attempt(() -> descend(start, -1)).stream())
              .min(byChi2));
    }
    return Objects.requireNonNull(solved.get(ansatz));
  }

  /** The minimum near some masses, of which one is held. */
  Optional<Trial> holding(Ansatz ansatz, double[] masses, int held) {
    return attempt(() -> descend(new Trial(ansatz, masses), held));
  }

  private static Optional<Trial> attempt(Supplier<Trial> trial) {
    try {
      return Optional.of(trial.get()).filter(found -> Double.isFinite(found.chi2));
    } catch (MathRuntimeException singular) {
      return Optional.empty();
    }
  }

  private List<double[]> starts(Ansatz ansatz) {
    int count = ansatz.terms().size();
    double slope = typicalSlope();
    if (count == 1) {
      return List.of(new double[] {slope}, new double[] {2 * slope});
    }
    List<double[]> starts = new ArrayList<>();
    starts.add(IntStream.range(0, count).mapToDouble(k -> slope * (1 + k)).toArray());
    solve(ansatz.simpler(), List.of())
        .ifPresent(
            simpler -> {
              for (double ratio : RATIOS) {
                double[] masses = Arrays.copyOf(simpler.masses, count);
                masses[count - 1] = Math.min(HEAVIEST, ratio * masses[0]);
                starts.add(masses);
              }
            });
    return starts;
  }

  /** The median fall of log |C| over two steps, which no oscillation disturbs. */
  private double typicalSlope() {
    List<Point> points = window.points();
    int apart = Math.min(2, points.size() - 1);
    double[] slopes =
        IntStream.range(apart, points.size())
            .filter(i -> i == apart || points.get(i).significance() > Signal.CLEAR)
            .mapToDouble(
                i ->
                    StrictMath.log(Math.abs(points.get(i - apart).value() / points.get(i).value()))
                        / (points.get(i).time() - points.get(i - apart).time()))
            .filter(slope -> slope > LIGHTEST && slope < HEAVIEST)
            .sorted()
            .toArray();
    return slopes.length == 0 ? 1.0 / (window.last() - window.first()) : slopes[slopes.length / 2];
  }

  private Trial descend(Trial start, int held) {
    Function<RealVector, Trial> at =
        logs -> new Trial(start.ansatz, logs.map(StrictMath::exp).toArray());
    double tolerance = thorough ? 1e-9 : 1e-4;
    return at.apply(
        new LevenbergMarquardtOptimizer()
            .optimize(
                new LeastSquaresBuilder()
                    .start(Arrays.stream(start.masses).map(StrictMath::log).toArray())
                    .target(target)
                    .model(logs -> at.apply(logs).projected(held))
                    .parameterValidator(logs -> logs.map(Minimiser::bounded))
                    .checker(
                        (step, before, after) ->
                            step >= (thorough ? 10 : 1) * MOST_STEPS
                                || before.getChiSquare() - after.getChiSquare() < tolerance)
                    .maxIterations(Integer.MAX_VALUE)
                    .maxEvaluations(100 * MOST_STEPS)
                    .build())
            .getPoint());
  }

  private static double bounded(double logMass) {
    return Math.max(StrictMath.log(LIGHTEST), Math.min(StrictMath.log(HEAVIEST), logMass));
  }
}
