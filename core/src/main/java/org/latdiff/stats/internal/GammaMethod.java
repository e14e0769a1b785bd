package org.latdiff.stats.internal;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.hipparchus.special.Gamma;
import org.latdiff.Warning;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** Errors of Markov-chain means: Wolff, hep-lat/0306017, with the conventions of pyerrors. */
public final class GammaMethod {
  /** A replica shorter than this many τ_int gives an error that is too small. */
  private static final double LEAST_TIMES = 50;

  /** How often sound replicas are called inconsistent. */
  private static final double FALSE_ALARM = 1e-4;

  private static final int LEAST_LENGTH = 5;

  /** A reason not to take an error at face value. */
  public enum Doubt {
    /** Too few values for any error. */
    TOO_FEW,
    /** Every value is the same. */
    FROZEN,
    /** The replicas are short beside τ_int. */
    TOO_SHORT,
    /** The replicas' means scatter more than their errors allow; the error is that scatter. */
    REPLICAS_DISAGREE
  }

  /**
   * An estimate, and the reasons to doubt it.
   *
   * @param floored whether the series is clearly anticorrelated, so that τ_int was raised to ½
   * @param widening the factor by which correlation beyond the first window raised the error
   */
  public record Result(Estimate estimate, Set<Doubt> doubts, boolean floored, double widening) {
    Result(Estimate estimate, Set<Doubt> doubts) {
      this(estimate, doubts, false, 1);
    }
  }

  private GammaMethod() {}

  /** The mean of a series that comes in one or more independent replicas. */
  public static Result analyse(List<double[]> replicas) {
    return analyse(replicas, replicas, false);
  }

  /**
   * The same for replicas of unknown origin, which are also searched for {@link SlowModes}. A NaN
   * is a gap, and each replica must hold a value.
   */
  public static Result analyseWithGaps(List<double[]> spaced) {
    return analyse(spaced.stream().map(Autocovariance::withoutGaps).toList(), spaced, true);
  }

  /** A doubt in words, for one series. */
  public static Warning worded(Doubt doubt) {
    return Warning.doubt(
        Text.word(doubt),
        switch (doubt) {
          case TOO_FEW ->
              "too short: no error can be estimated from fewer than 5 values in a chain";
          case FROZEN -> "constant or frozen: no error can be estimated";
          case TOO_SHORT ->
              "the chain is too short, at under 50 tau_int, so its error is likely too small; run"
                  + " it for longer";
          case REPLICAS_DISAGREE ->
              "the replicas disagree, so they are frozen or not thermalised; the error is the"
                  + " scatter between them";
        });
  }

  private static Result analyse(List<double[]> replicas, List<double[]> spaced, boolean searched) {
    int count = replicas.stream().mapToInt(replica -> replica.length).sum();
    int longest = replicas.stream().mapToInt(replica -> replica.length).max().orElse(0);
    double mean = replicas.stream().mapToDouble(Sums::total).sum() / count;
    if (longest < LEAST_LENGTH) {
      return new Result(Estimate.of(mean, Double.NaN), EnumSet.of(Doubt.TOO_FEW));
    }
    // Compared directly: rounding in the mean would pass for a tiny variance.
    if (replicas.stream().allMatch(GammaMethod::isConstant)) {
      double first = replicas.get(0)[0];
      return replicas.stream().allMatch(replica -> replica[0] == first)
          ? new Result(Estimate.of(first, Double.NaN), EnumSet.of(Doubt.FROZEN))
          : new Result(
              Estimate.of(mean, scatterError(replicas, mean, count)),
              EnumSet.of(Doubt.REPLICAS_DISAGREE));
    }
    Autocovariance gamma = new Autocovariance(spaced);
    Estimate first = gamma.windowed(mean, count);
    Estimate estimate = searched ? SlowModes.included(first, replicas, gamma.hasGaps()) : first;
    double widening = estimate.error() <= first.error() ? 1 : estimate.error() / first.error();
    double tauInt = estimate.tauInt().orElseThrow();
    Set<Doubt> doubts = EnumSet.noneOf(Doubt.class);
    if (longest < LEAST_TIMES * tauInt) {
      doubts.add(Doubt.TOO_SHORT);
    }
    double scatter = scatterError(replicas, mean, count);
    if (replicas.size() > 1 && disagree(scatter, estimate, replicas.size(), count)) {
      doubts.add(Doubt.REPLICAS_DISAGREE);
      estimate = Estimate.ofChain(mean, scatter, tauInt, estimate.window().orElseThrow());
    }
    boolean floored = widening == 1 && gamma.at(1) / gamma.at(0) < -4 / Math.sqrt(count);
    return new Result(estimate, doubts, floored, widening);
  }

  /** The error of the mean as the scatter of the replicas' means gives it. */
  private static double scatterError(List<double[]> replicas, double mean, int count) {
    double sum = 0;
    for (double[] replica : replicas) {
      sum += replica.length * StrictMath.pow(Sums.mean(replica) - mean, 2);
    }
    return Math.sqrt(sum / count / (replicas.size() - 1));
  }

  /** A χ² test, which allows the Γ error to be low by two of its own errors. */
  private static boolean disagree(double scatter, Estimate estimate, int replicas, int count) {
    double errorOfError = Math.sqrt((estimate.window().orElseThrow() + 0.5) / count);
    double ratio = scatter / (estimate.error() * (1 + 2 * errorOfError));
    double freedom = replicas - 1;
    return Double.isFinite(ratio)
        && Gamma.regularizedGammaQ(freedom / 2, freedom * ratio * ratio / 2) < FALSE_ALARM;
  }

  private static boolean isConstant(double[] replica) {
    return Arrays.stream(replica).allMatch(value -> value == replica[0]);
  }
}
