package org.latdiff.analysis.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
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

  /**
   * A fit with its share of the average.
   *
   * @param widening the factor on its linear errors
   */
  public record Weighted(SingleFit fit, double weight, double widening) {
    private Estimate widened(SingleFit.Linear number) {
      return Estimate.of(number.value(), widening * fit.error(number));
    }
  }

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
      return none(
          shapes.get(0), points, points.isEmpty() ? FitChecks.noError() : FitChecks.noSignal());
    }
    FitScan scan = new FitScan(data, signal.get(), shapes, settings);
    List<Weighted> fits = weighted(scan);
    if (fits.isEmpty()) {
      boolean brief = signal.get().points().size() < parameters(settings) + 2;
      return none(shapes.get(0), points, brief ? FitChecks.noSignal() : FitChecks.unresolved());
    }
    SingleFit best = fits.get(0).fit();
    List<Warning> checks = new ArrayList<>();
    FitChecks.plateau(scan, settings).ifPresent(checks::add);
    // Without a plateau an average has no error, but one fit that the user asked for keeps its own.
    boolean told = settings.has(FitSettings.TIMES) && settings.has(FitSettings.STATES);
    double scale = checks.isEmpty() || told ? FitChecks.scale(best.goodness()) : Double.NaN;
    FitChecks.chi2(best.goodness()).ifPresent(checks::add);
    FitChecks.samples(best, settings).ifPresent(checks::add);
    Parameter mass =
        average(data, fits, SingleFit::mass, scale, doubt -> checks.add(FitChecks.ofChain(doubt)));
    return new CorrelatorFit(
        mass,
        average(data, fits, SingleFit::amplitude, scale, doubt -> {}),
        best.ansatz().shape(),
        points,
        fits,
        List.copyOf(checks));
  }

  private static CorrelatorFit none(Shape shape, List<Point> points, Warning doubt) {
    return new CorrelatorFit(
        Parameter.NONE, Parameter.NONE, shape, points, List.of(), List.of(doubt));
  }

  /** Those of the simplest fit that the settings allow. */
  private static int parameters(Settings settings) {
    int states = settings.find(FitSettings.STATES).orElse(1);
    return 2 * (settings.has(FitSettings.OSCILLATING) ? states + 1 : states);
  }

  /** The points of the times that the user gives, unless they are all noise. */
  private static Optional<Signal> within(
      CorrelatorData data, Shape shape, List<Point> points, Settings settings) {
    String text = settings.get(FitSettings.TIMES);
    int[] ends = Arrays.stream(text.split(":", -1)).mapToInt(Integer::parseInt).toArray();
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
    int parameters = parameters(settings);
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

  private static List<Weighted> weighted(FitScan scan) {
    List<FitScan.Rated> ranked = scan.ranked();
    double total = ranked.stream().mapToDouble(scan::odds).sum();
    return ranked.stream()
        .filter(each -> scan.odds(each) > 1e-4 * total)
        .map(
            each ->
                new Weighted(
                    each.fit(),
                    scan.odds(each) / total,
                    ranked.size() > 1 && scan.odds(each) > 0.01 ? each.fit().valley() : 1))
        .toList();
  }

  /** One number of the lightest state, over all fits. Its Γ method may add to the checks. */
  private static Parameter average(
      CorrelatorData data,
      List<Weighted> fits,
      Function<SingleFit, SingleFit.Linear> number,
      double scale,
      Consumer<GammaMethod.Doubt> doubts) {
    Covariance covariance = fits.get(0).fit().window().covariance();
    Mixture mixture =
        new Mixture(
            fits.stream().map(Weighted::weight).toList(),
            fits.stream().map(each -> each.widened(number.apply(each.fit()))).toList());
    double[] influences = mixture.influences();
    double[] slopes = new double[covariance.points().size()];
    for (int i = 0; i < influences.length; i++) {
      Sums.addScaled(influences[i], number.apply(fits.get(i).fit()).slopes(), slopes);
    }
    GammaMethod.Result result = covariance.analyse(slopes);
    result.doubts().forEach(doubts);
    Estimate linear = result.estimate();
    // The Γ method on this very number knows its autocorrelation better than the covariance does.
    double correction =
        Math.hypot(linear.error(), covariance.rounding(slopes)) / covariance.error(slopes);
    double value = mixture.median();
    double error = scale * Math.max(linear.error(), correction * mixture.error());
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
