package org.latdiff.analysis.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.special.Gamma;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Reach;
import org.latdiff.analysis.internal.WeightChecks;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.integration.Line;
import org.latdiff.variates.internal.integration.Thermodynamics;

/**
 * A theory along one coupling, from chains or from weighted draws at some of its values. Neighbours
 * that overlap are pooled, and all that it gives keeps its correlations.
 */
public final class PooledCurve {
  /** The most samples, whose work and memory grow as the square of their number. */
  public static final int MOST_SAMPLES = 128;

  /** How often sound points are said to disagree. */
  private static final double FALSE_ALARM = 1e-4;

  private static final int BINS_IN_ALL = 16_384;
  private static final int MOST_BINS = 1024;

  /** The source of noise that stands for the part of the solver's error that all points share. */
  private static final int SOLVER = 0;

  /**
   * What a curve is asked for, which must be known before its fields are let go.
   *
   * @param sampled the values of the coupling at which it has an ensemble, rising
   * @param wanted any others at which it will be read
   * @param observables the names of those that it gives; with none, it gives derivatives
   */
  public record Plan(
      Theory theory,
      String coupling,
      List<Double> sampled,
      List<Double> wanted,
      List<String> observables) {}

  private final Plan plan;
  private final Line line;
  private final List<MultiHistogram> groups = new ArrayList<>();

  /** Asks once for the ensemble at each sampled value. They are all chains, or all draws. */
  public PooledCurve(Plan plan, DoubleFunction<StoredEnsemble> ensembles, int threads) {
    this.plan = plan;
    this.line = Line.along(plan.theory(), plan.coupling());
    int count = Require.inRange("the number of values", plan.sampled().size(), 1, MOST_SAMPLES);
    int bins = Math.min(MOST_BINS, BINS_IN_ALL / count);
    List<Double> values = Stream.concat(plan.sampled().stream(), plan.wanted().stream()).toList();
    List<LineSample> samples = new ArrayList<>();
    List<Long> seeds = new ArrayList<>();
    for (double value : plan.sampled()) {
      StoredEnsemble ensemble = ensembles.apply(value);
      Require.heap("pooling " + count + " ensembles", 4.0 * ensemble.size() * count * (count + 16));
      LineColumns columns =
          new LineColumns(
              ensemble, line, plan.observables(), values, plan.observables().isEmpty(), threads);
      // Ensembles from one seed have the same random numbers, and so the same sources of noise.
      seeds.add(ensemble.provenance().seed());
      int source = 1 + seeds.indexOf(ensemble.provenance().seed()) * (bins + 1);
      samples.add(new LineSample(ensemble, value, columns, source, bins));
    }
    double[] guesses = new double[count];
    for (int first = 0, next = 1; next <= count; next++) {
      Overlap overlap =
          next < count ? Overlap.of(samples.get(next - 1), samples.get(next)) : new Overlap(0, 0);
      if (overlap.links()) {
        guesses[next] = guesses[next - 1] + overlap.logZChange();
      } else {
        groups.add(
            new MultiHistogram(
                samples.subList(first, next),
                Arrays.copyOfRange(guesses, first, next),
                1 + next * (bins + 1)));
        first = next;
      }
    }
  }

  private static LineSample nearest(MultiHistogram group, double value) {
    return Collections.min(
        group.samples(), Comparator.comparingDouble(sample -> Math.abs(sample.value() - value)));
  }

  private MultiHistogram groupAt(double value) {
    return Collections.min(
        groups,
        Comparator.comparingDouble(group -> Math.abs(nearest(group, value).value() - value)));
  }

  /** The number of pairs of neighbours that are pooled. */
  public int links() {
    return plan.sampled().size() - groups.size();
  }

  /** The curve at one of the values of its plan. */
  public Point at(double value) {
    return new Point(value);
  }

  /** The doubts that only pooled draws can raise, each about its stretch of the line. */
  public List<Warning> doubts() {
    List<Warning> doubts = new ArrayList<>();
    for (MultiHistogram group : groups.stream().filter(each -> each.freedom() > 0).toList()) {
      String stretch =
          Text.format(
              "from %s = %s to %s",
              plan.coupling(),
              Text.number(group.samples().get(0).value()),
              Text.number(group.samples().get(group.samples().size() - 1).value()));
      Stream.concat(disagreement(group).stream(), sharedTail(group.samples()).stream())
          .forEach(doubt -> doubts.add(doubt.about(stretch)));
    }
    return doubts;
  }

  private static Optional<Warning> disagreement(MultiHistogram group) {
    if (!(Gamma.regularizedGammaQ(group.freedom() / 2.0, group.chiSquare() / 2) < FALSE_ALARM)) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.doubt(
                "points-disagree",
                Text.format(
                    "log Z of the points does not fit the overlap of their fields (chi^2 = %.0f for"
                        + " %d degrees of freedom), so the model may miss a region at some of them;"
                        + " run check there, and train for longer",
                    group.chiSquare(), group.freedom()))
            .with("chi2", group.chiSquare())
            .with("freedom", group.freedom()));
  }

  /** A tail that no point shows by itself biases them all alike, and pooling cannot shrink that. */
  private static Optional<Warning> sharedTail(List<LineSample> samples) {
    WeightChecks checks =
        new WeightChecks(samples.stream().mapToInt(LineSample::size).sum(), Optional.empty());
    samples.forEach(own -> Arrays.stream(own.weights()).map(StrictMath::log).forEach(checks::add));
    return checks.warnings(1).stream().filter(each -> each.code().equals("heavy-tail")).findAny();
  }

  /** The theory at one value of the coupling. */
  public final class Point {
    private final double value;
    private final MultiHistogram group;
    private final LineSample nearest;
    private final MultiHistogram.Weights weights;
    private final Fluctuating total;

    private Point(double value) {
      this.value = value;
      this.group = groupAt(value);
      this.nearest = nearest(group, value);
      this.weights = group.weights(value);
      this.total = group.total(weights);
    }

    private Fluctuating mean(Function<LineColumns, double[]> column) {
      return group.mean(weights, total, column);
    }

    /**
     * For draws, log Z. For chains, its change from the first of them, which is not known beyond a
     * gap.
     */
    public Optional<Fluctuating> logZ() {
      return nearest.logZ().isPresent() || group == groups.get(0)
          ? Optional.of(
              total.log().plus(1, Fluctuating.of(weights.shift(), nearest.bias(), SOLVER)))
          : Optional.empty();
    }

    /** The slope is −⟨S′⟩, and the curvature is var S′ − ⟨S″⟩. */
    public Thermodynamics thermodynamics() {
      Fluctuating slope = mean(columns -> columns.slope(value));
      Fluctuating curvature =
          mean(
              columns -> {
                double[] first = columns.slope(value);
                double[] second = columns.curvature(value);
                Arrays.setAll(first, n -> StrictMath.pow(first[n] - slope.value(), 2) - second[n]);
                return first;
              });
      return new Thermodynamics(logZ().orElseThrow(), slope.times(-1), curvature);
    }

    /** Those of the plan, but for any that is lost in its noise. */
    public Map<String, Fluctuating> observables() {
      Theory theory = line.at(value);
      List<Observable> all = nearest.columns().observables(theory);
      Measurements measurements = new Measurements(theory, all);
      List<Fluctuating> means =
          IntStream.range(0, measurements.count())
              .mapToObj(c -> mean(columns -> columns.column(c, value)))
              .toList();
      Map<String, Fluctuating> found = new LinkedHashMap<>();
      for (Observable observable : all.subList(1, all.size())) {
        resolved(measurements.of(observable), means)
            .ifPresent(estimate -> found.put(observable.name(), estimate));
      }
      return found;
    }

    /**
     * The reasons why this value is beyond the reach of the fields. Between two pooled neighbours,
     * a linear action keeps every weight bounded, so only their effective number can fail.
     */
    public List<Warning> doubts() {
      List<LineSample> samples = group.samples();
      int at = samples.indexOf(nearest);
      int beyond = at + (int) Math.signum(value - nearest.value());
      if (beyond == at) {
        return List.of();
      }
      boolean between = beyond >= 0 && beyond < samples.size();
      int[] used = between ? new int[] {at, beyond} : new int[] {at};
      int size = Arrays.stream(used).map(k -> samples.get(k).size()).sum();
      WeightChecks checks = new WeightChecks(size, Optional.of(nearest.theory()));
      Arrays.stream(used)
          .forEach(k -> Arrays.stream(group.logWeights(k, value)).forEach(checks::add));
      List<Warning> doubts =
          new ArrayList<>(
              checks.warnings(
                  size / Arrays.stream(used).mapToDouble(k -> samples.get(k).count()).sum()));
      if (!between || !nearest.columns().hasLinearAction()) {
        double[] shifts = nearest.columns().action(nearest.value());
        Sums.addScaled(-1, nearest.columns().action(value), shifts);
        Reach.doubt(
                reader -> Arrays.stream(shifts).forEach(reader),
                nearest.theory(),
                nearest.size() / nearest.count())
            .ifPresent(doubts::add);
      }
      return doubts;
    }
  }

  /** A function of means, if it stays finite while they move together by five of its errors. */
  private static Optional<Fluctuating> resolved(FunctionOfMeans f, List<Fluctuating> means) {
    double[] centre = f.pick(c -> means.get(c).value());
    double[] gradient = f.gradient(centre, c -> 1e3 * means.get(c).error());
    Fluctuating estimate =
        Fluctuating.exact(0)
            .plus(gradient, Arrays.stream(f.columns()).mapToObj(means::get).toList())
            .about(f.formula().applyAsDouble(centre));
    double error = estimate.error();
    double[] shift = f.pick(c -> error > 0 ? means.get(c).covariance(estimate) / error : 0);
    for (int errors : new int[] {-5, 5}) {
      double[] moved = centre.clone();
      Sums.addScaled(errors, shift, moved);
      if (!Double.isFinite(f.formula().applyAsDouble(moved) + estimate.value() + error)) {
        return Optional.empty();
      }
    }
    return Optional.of(estimate);
  }
}
