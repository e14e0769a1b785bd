package org.latdiff.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * The lightest state of a correlator, from one fit or from an average over many.
 *
 * @param shape that of the best fit
 * @param points all the data, folded as that shape allows
 * @param fits those that were averaged, with the best first; none if there is no signal
 */
public record CorrelatorFit(
    Parameter mass,
    Parameter amplitude,
    Shape shape,
    List<Point> points,
    List<Weighted> fits,
    List<Warning> checks) {

  /**
   * A fitted number.
   *
   * @param statistical the error that the fluctuations of the data give it through its gradient
   * @param gradient by each entry of the data
   */
  public record Parameter(Estimate estimate, double statistical, List<Double> gradient) {
    private static final Parameter NONE =
        new Parameter(Estimate.of(Double.NaN, Double.NaN), Double.NaN, List.of());

    /**
     * The rest of its error: the choice among fits, the noise of the covariance, and any bad χ².
     */
    public double systematic() {
      return Math.sqrt(
          Math.max(0, estimate.error() * estimate.error() - statistical * statistical));
    }
  }

  /** A fit with its share of the average. */
  public record Weighted(SingleFit fit, double weight) {}

  /** Fits as the settings of {@link FitSettings} say. */
  public static CorrelatorFit of(CorrelatorData data, Settings settings) {
    if (data.times().length < 2) {
      throw new BadInputException(
          "a correlator at one time has no mass; give a column for each time");
    }
    List<Shape> shapes = Shape.candidates(data, settings);
    Optional<String> times = settings.find(FitSettings.TIMES);
    if (shapes.size() > 1 && (times.isPresent() || settings.has(FitSettings.STATES))) {
      // A few times, or too few states, could not tell the shapes apart.
      shapes =
          List.of(
              of(
                      data,
                      shapes,
                      settings.only(List.of(FitSettings.UNCORRELATED, FitSettings.OSCILLATING)))
                  .shape());
    }
    return of(data, shapes, settings);
  }

  private static CorrelatorFit of(CorrelatorData data, List<Shape> shapes, Settings settings) {
    List<Point> points = Point.of(data, shapes.get(0));
    Optional<Signal> signal =
        settings.has(FitSettings.TIMES)
            ? within(data, shapes.get(0), points, settings)
            : Signal.find(points);
    if (signal.isEmpty()) {
      Warning doubt =
          points.isEmpty()
              ? Warning.doubt(
                  "no-error",
                  "no entry of the correlator has an error, as they are constant or too few; give a"
                      + " row for each of many configurations")
              : FitChecks.noSignal();
      return new CorrelatorFit(
          Parameter.NONE, Parameter.NONE, shapes.get(0), points, List.of(), List.of(doubt));
    }
    FitScan scan = new FitScan(data, signal.get(), shapes, settings);
    List<FitScan.Rated> rated = scan.resolved();
    List<Warning> checks = new ArrayList<>();
    if (rated.isEmpty()) {
      checks.add(FitChecks.unresolved());
      rated = scan.unresolved().stream().limit(1).toList();
    } else {
      FitChecks.plateau(scan, settings).ifPresent(checks::add);
    }
    if (rated.isEmpty()) {
      return new CorrelatorFit(
          Parameter.NONE, Parameter.NONE, shapes.get(0), points, List.of(), checks);
    }
    List<Weighted> fits = weighted(rated);
    SingleFit best = fits.get(0).fit();
    double scale = checks.isEmpty() ? FitChecks.scale(best.goodness()) : Double.NaN;
    FitChecks.chi2(best.goodness()).ifPresent(checks::add);
    FitChecks.samples(best, settings).ifPresent(checks::add);
    scan.covariance().analyse(slopes(fits, SingleFit::mass)).doubts().stream()
        .map(FitChecks::ofChain)
        .forEach(checks::add);
    return new CorrelatorFit(
        average(data, fits, SingleFit::mass, scale),
        average(data, fits, SingleFit::amplitude, scale),
        best.ansatz().shape(),
        points,
        fits,
        List.copyOf(checks));
  }

  /** The points of the times that the user gives, unless they are all noise. */
  private static Optional<Signal> within(
      CorrelatorData data, Shape shape, List<Point> points, Settings settings) {
    String text = settings.get(FitSettings.TIMES);
    int[] ends = Arrays.stream(text.split(":")).mapToInt(Integer::parseInt).toArray();
    if (ends[0] < data.times()[0] || ends[1] > data.lastTime()) {
      throw new BadInputException(
          Text.format(
              "`times` is %s, and the data have t = %d to %d; give times among those",
              text, data.times()[0], data.lastTime()));
    }
    Set<Integer> wanted =
        Arrays.stream(data.times())
            .filter(t -> t >= ends[0] && t <= ends[1])
            .mapToObj(shape::folded)
            .collect(Collectors.toSet());
    List<Point> chosen = points.stream().filter(point -> wanted.contains(point.time())).toList();
    int parameters =
        2
            * (settings.find(FitSettings.STATES).orElse(1)
                + (settings.has(FitSettings.OSCILLATING) ? 1 : 0));
    if (chosen.size() < parameters && !points.isEmpty()) {
      throw new BadInputException(
          Text.format(
              "`times` %s holds %d different times that fluctuate, too few for %d parameters; give"
                  + " more times or fewer `states`",
              text, chosen.size(), parameters));
    }
    List<Point> clear =
        chosen.stream().filter(point -> point.significance() > Signal.CLEAR).toList();
    return clear.size() < 2
        ? Optional.empty()
        : Optional.of(new Signal(chosen, clear.get(clear.size() - 1).time(), false));
  }

  private static List<Weighted> weighted(List<FitScan.Rated> rated) {
    ToDoubleFunction<FitScan.Rated> odds =
        each -> StrictMath.exp((rated.get(0).criterion() - each.criterion()) / 2);
    double total = rated.stream().mapToDouble(odds).sum();
    return rated.stream()
        .map(each -> new Weighted(each.fit(), odds.applyAsDouble(each) / total))
        .filter(each -> each.weight() > 1e-6)
        .toList();
  }

  private static double[] slopes(
      List<Weighted> fits, Function<SingleFit, SingleFit.Linear> number) {
    double[] slopes = new double[fits.get(0).fit().mass().slopes().length];
    fits.forEach(each -> Sums.addScaled(each.weight(), number.apply(each.fit()).slopes(), slopes));
    return slopes;
  }

  private static double mean(List<Weighted> fits, ToDoubleFunction<SingleFit> number) {
    return fits.stream().mapToDouble(each -> each.weight() * number.applyAsDouble(each.fit())).sum()
        / fits.stream().mapToDouble(Weighted::weight).sum();
  }

  /** The variance is the mean of those of the fits, plus that among them (arXiv:2008.01069). */
  private static Parameter average(
      CorrelatorData data,
      List<Weighted> fits,
      Function<SingleFit, SingleFit.Linear> number,
      double scale) {
    Covariance covariance = fits.get(0).fit().window().covariance();
    double[] slopes = slopes(fits, number);
    double value = mean(fits, fit -> number.apply(fit).value());
    Estimate linear = covariance.analyse(slopes).estimate();
    // The Γ method on this very number knows its autocorrelation better than the covariance does.
    double correction =
        Math.hypot(linear.error(), covariance.rounding(slopes)) / covariance.error(slopes);
    double variance =
        mean(
            fits,
            fit ->
                StrictMath.pow(correction * fit.error(number.apply(fit)), 2)
                    + StrictMath.pow(number.apply(fit).value() - value, 2));
    double error = scale * Math.sqrt(variance);
    double[] gradient = new double[data.times().length];
    for (int i = 0; i < slopes.length; i++) {
      double slope = slopes[i];
      covariance
          .points()
          .get(i)
          .shares()
          .forEach((place, share) -> gradient[place] += slope * share);
    }
    return new Parameter(
        linear.window().isPresent()
            ? Estimate.ofChain(
                value, error, linear.tauInt().orElseThrow(), linear.window().getAsInt())
            : Estimate.of(value, error),
        linear.error(),
        Arrays.stream(gradient).boxed().toList());
  }

  /** The fit with the largest weight. */
  public Optional<SingleFit> best() {
    return fits.stream().findFirst().map(Weighted::fit);
  }

  /** The same fit with the warnings of its data first, and none of its own that repeats one. */
  public CorrelatorFit after(List<Warning> ofData) {
    Set<String> known =
        ofData.stream().filter(Warning::isDoubt).map(Warning::code).collect(Collectors.toSet());
    return new CorrelatorFit(
        mass,
        amplitude,
        shape,
        points,
        fits,
        Stream.concat(ofData.stream(), checks.stream().filter(own -> !known.contains(own.code())))
            .toList());
  }
}
