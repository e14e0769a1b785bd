package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Rng;

/**
 * Hot and cold chains that run for a given processor time, to find how many independent samples a
 * second they give. Their trajectory length is tuned first. Each observable pays for the updates
 * and for its own measurement, taken as often as suits it best.
 */
public final class TimedChains {
  private static final List<Integer> LENGTHS = List.of(1, 2, 4, 8);

  /** Those of all chains together. */
  private static final int MOST_ROWS = 16_384;

  private static final int LEAST_ROWS = 64;

  /**
   * Independent samples a second of one observable.
   *
   * @param perSecond NaN if the chains are frozen in it
   * @param upperBound whether they were too short for τ_int, so that the truth may be lower
   */
  public record Rate(double perSecond, boolean upperBound) {
    /** For an observable that has no value, as the logarithm of a mean that is lost in noise. */
    static final Rate UNKNOWN = new Rate(Double.NaN, true);

    /** Whether the chains never moved in it. */
    public boolean isFrozen() {
      return Double.isNaN(perSecond) && !upperBound;
    }
  }

  /**
   * What the chains achieved.
   *
   * @param stuck whether none ever left its sector
   * @param rows the {@link Measurements} behind the rates, for one chain after the other
   */
  public record Result(
      String update,
      boolean isHmc,
      Map<String, Rate> rates,
      int trajectoryLength,
      double trajectoriesPerSecond,
      boolean stuck,
      int chains,
      List<double[]> rows) {}

  private record Run(
      ChainHistory history, List<double[]> rows, double secondsPerRow, long sectorChanges) {}

  private final List<Observable> monitored;
  private final Optional<Sectors> sectors;
  private final List<Observable> observables;
  private final Measurements measurements;
  private final Scheme scheme;
  private final int count;
  private final List<Chains> groups;

  private TimedChains(Theory theory, Scheme scheme, long seed) {
    this.monitored = Description.of(theory).plugin().monitored(theory);
    this.sectors = Description.of(theory).sectors();
    this.observables = theory.observables();
    this.measurements = new Measurements(theory, observables);
    this.scheme = scheme;
    this.count = Math.max(2, scheme.width());
    this.groups = scheme.start(theory, count, count, number -> Rng.of(seed, "race", number));
  }

  /** Runs for about this many seconds, and for a little longer again to tune and to measure. */
  public static Result race(Theory theory, boolean plain, double seconds, long seed) {
    Scheme scheme = Scheme.usual(theory, Settings.NONE.with(HmcSettings.PLAIN, plain));
    return new TimedChains(theory, scheme, seed).race(seconds);
  }

  /** The same with a full vector of chains, if the tuner would choose that for a long run. */
  public static Optional<Result> raceInLanes(Theory theory, double seconds, long seed) {
    return Tuner.inLanes(theory, seed)
        .map(scheme -> new TimedChains(theory, scheme, seed).race(seconds));
  }

  private Result race(double seconds) {
    // The hot chain tunes the pace, and the cold one goes on tuning it.
    Pace tuned = groups.get(0).firstPace();
    for (Chains chains : groups) {
      tuned = chains.warmUp(tuned, 4 * Chain.WARM_UP);
    }
    boolean isHmc = tuned instanceof Pace.Trajectory;
    Pace unit = isHmc || scheme.isInLanes() ? tuned : tuned.withSteps(1);
    run(unit, 1, rowsIn(seconds / 20, run(unit, 1, LEAST_ROWS)));
    double secondsPerUnit = run(unit, 1, LEAST_ROWS).secondsPerRow();
    int length = bestLength(unit, secondsPerUnit, seconds / 5);
    Pace pace = unit.withSteps(length * unit.steps());
    Run fine = run(pace, 1, clamp(seconds / (2 * count * length * secondsPerUnit)));
    int thinning = (int) Math.ceil(seconds / (MOST_ROWS * fine.secondsPerRow()));
    Run coarse = run(pace, thinning, clamp(seconds / (count * thinning * fine.secondsPerRow())));
    boolean stuck = sectors.isPresent() && coarse.sectorChanges() == 0;
    Map<String, Rate> rates = new LinkedHashMap<>();
    observables.forEach(
        observable ->
            rates.put(
                observable.name(),
                stuck ? new Rate(Double.NaN, false) : rate(observable, fine, coarse, thinning)));
    return new Result(
        scheme.update(),
        isHmc,
        rates,
        isHmc ? length : pace.steps(),
        thinning / coarse.secondsPerRow(),
        stuck,
        count,
        coarse.rows());
  }

  private int rowsIn(double seconds, Run like) {
    return clamp(seconds / (count * like.secondsPerRow()));
  }

  private int clamp(double rows) {
    return (int) Math.max(LEAST_ROWS, Math.min((double) MOST_ROWS / count, rows));
  }

  /** The thinned history sees slow observables, and the short unthinned one resolves fast ones. */
  private Rate rate(Observable observable, Run fine, Run coarse, int thinning) {
    GammaMethod.Result slow = measurements.estimate(observable, coarse.history());
    GammaMethod.Result fast = measurements.estimate(observable, fine.history());
    if (!Double.isFinite(slow.estimate().value() + slow.estimate().tauInt().orElse(0))) {
      return Rate.UNKNOWN;
    }
    if (slow.estimate().tauInt().isEmpty()
        || slow.doubts().contains(GammaMethod.Doubt.REPLICAS_DISAGREE)) {
      return new Rate(Double.NaN, false);
    }
    double tauInt = slow.estimate().tauInt().getAsDouble();
    if (tauInt < 1
        && fast.doubts().isEmpty()
        && Double.isFinite(fast.estimate().tauInt().orElse(Double.NaN))) {
      tauInt = Math.min(tauInt, fast.estimate().tauInt().orElseThrow() / thinning);
    }
    double updating = coarse.secondsPerRow() / thinning;
    double measuring = measurements.seconds(observable, groups.get(0).field(0));
    // A field must leave its lane to be measured, which the thinned run seldom paid for.
    measuring += scheme.isInLanes() ? Math.max(0, fine.secondsPerRow() - updating) : 0;
    return new Rate(
        bestRate(Math.max(0.5, tauInt * thinning), updating, measuring), !slow.doubts().isEmpty());
  }

  /**
   * With a correlation that decays exponentially, measuring every k updates leaves 2 τ_int = (1 +
   * ρ^k) / (1 − ρ^k).
   */
  public static double bestRate(double tauInt, double updating, double measuring) {
    double rho = (2 * tauInt - 1) / (2 * tauInt + 1);
    return DoubleStream.iterate(1, k -> k <= 10 * tauInt, k -> Math.ceil(1.1 * k))
        .map(
            k ->
                (1 - StrictMath.pow(rho, k))
                    / (1 + StrictMath.pow(rho, k))
                    / (k * updating + measuring))
        .max()
        .orElseThrow();
  }

  /**
   * The length with the best geometric mean of the rates, among the observables that move at every
   * length. One whose τ_int is too long to know well counts too, or the worst length would look
   * best.
   */
  private int bestLength(Pace unit, double secondsPerUnit, double secondsEach) {
    List<double[]> trials =
        LENGTHS.stream()
            .map(
                length ->
                    logRates(
                        unit.withSteps(length * unit.steps()),
                        secondsEach / (count * length * secondsPerUnit)))
            .toList();
    int[] known =
        IntStream.range(0, monitored.size())
            .filter(k -> trials.stream().allMatch(rates -> Double.isFinite(rates[k])))
            .toArray();
    int best = 0;
    for (int trial = 1; trial < trials.size(); trial++) {
      double[] own = trials.get(trial);
      double[] rival = trials.get(best);
      // A longer trajectory must win by more than the noise of so short a trial.
      best =
          Arrays.stream(known).mapToDouble(k -> own[k] - rival[k]).average().orElse(0) > 0.1
              ? trial
              : best;
    }
    return LENGTHS.get(best);
  }

  private double[] logRates(Pace pace, double trajectories) {
    int thinning = (int) Math.ceil(count * trajectories / MOST_ROWS);
    Run run = run(pace, thinning, clamp(trajectories / thinning));
    return monitored.stream()
        .map(observable -> measurements.estimate(observable, run.history()).estimate().tauInt())
        .mapToDouble(tauInt -> -StrictMath.log(tauInt.orElse(Double.NaN) * run.secondsPerRow()))
        .toArray();
  }

  private Run run(Pace pace, int thinning, int rows) {
    List<double[]> measured = new ArrayList<>();
    double seconds = 0;
    long changes = 0;
    for (Chains chains : groups) {
      double[][] own = new double[chains.count() * rows][];
      double[] sector = new double[chains.count()];
      Arrays.setAll(sector, c -> sector(chains.field(c)));
      for (int row = 0; row < rows; row++) {
        seconds -= CpuClock.seconds();
        chains.advance(pace, thinning);
        seconds += CpuClock.seconds();
        for (int c = 0; c < chains.count(); c++) {
          double[] field = chains.field(c);
          own[c * rows + row] = measurements.row(field);
          double now = sector(field);
          changes += now != sector[c] ? 1 : 0;
          sector[c] = now;
        }
      }
      measured.addAll(Arrays.asList(own));
    }
    ChainHistory history = new ChainHistory(measurements.count(), Collections.nCopies(count, rows));
    measured.forEach(history::add);
    return new Run(history, measured, Math.max(1e-9, seconds / (count * rows)), changes);
  }

  private double sector(double[] field) {
    return sectors.map(known -> known.of(field)).orElse(0.0);
  }
}
