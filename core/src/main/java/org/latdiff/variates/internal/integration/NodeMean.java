package org.latdiff.variates.internal.integration;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.MeanTail;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.LeastSquares;

/**
 * ⟨∂S/∂u⟩ at one node. A trial fits the coefficients of the variates, and finds whether they pay.
 * None of its rows counts afterwards, so the fit leaves no bias.
 */
final class NodeMean {
  private static final int MOST_TRIAL_ROWS = 1 << 15;
  private static final int MOST_ROWS = 1 << 20;

  /** A short trial fits only the first few variates, which are the simplest. */
  private static final int ROWS_FOR_A_VARIATE = 8;

  private static final double RIDGE = 1e-8;

  /** As for any improved estimate, this over √(rows × sites) of the plain noise stays in. */
  private static final double UNSEEN = 2;

  /** Where variates leave little but a heavy tail, these shares of it stay in, in turn. */
  private static final List<Double> DILUTIONS = List.of(0.02, 0.06, 0.2, 0.5, 1.0);

  /** The corrected slopes of each chain, their mean, and the time that they took. */
  record Result(List<double[]> chains, GammaMethod.Result slope, double seconds) {
    double error() {
      return errorOf(slope);
    }
  }

  private final Integrand integrand;

  /** Empty if the variates do not pay. */
  private final double[] coefficients;

  private final double difficulty;

  /** Runs the trial, for about so many seconds. */
  NodeMean(Integrand integrand, double seconds) {
    this.integrand = integrand;
    List<double[][]> steps = new ArrayList<>();
    double updating = 0;
    double varying = 0;
    while (steps.size() < integrand.fewest()
        || (updating + varying < seconds && steps.size() * integrand.chains() < MOST_TRIAL_ROWS)) {
      Integrand.Batch batch = integrand.next(true);
      steps.addAll(Arrays.asList(batch.rows()));
      updating += batch.updating();
      varying += batch.varying();
    }
    // The first batch pays for cold caches and code, so alone it says little of the costs.
    varying = steps.size() == integrand.fewest() && varying > 0 ? updating : varying;
    // The fit to one half is judged on the other.
    List<double[][]> later = steps.subList(steps.size() / 2, steps.size());
    double[] early = fit(steps.subList(0, steps.size() / 2));
    double plain = error(later, new double[0]) * Math.sqrt(updating / 2);
    double improved = error(later, early) * Math.sqrt((updating + varying) / 2);
    this.coefficients = improved < plain ? fit(steps) : new double[0];
    this.difficulty = improved < plain ? improved : plain;
  }

  /** The error after one second. */
  double difficulty() {
    return difficulty;
  }

  /** Runs for some seconds, and on up to a limit while the chains are short beside τ_int. */
  Result run(double budget, double most) {
    int longest = MOST_ROWS / integrand.chains();
    double[][] values = new double[integrand.chains()][integrand.fewest()];
    double[][] plain = new double[integrand.chains()][integrand.fewest()];
    double seconds = 0;
    int steps = 0;
    for (double until = budget; ; until = Math.min(most, 2 * seconds)) {
      while (steps < integrand.fewest() || (seconds < until && steps < longest)) {
        Integrand.Batch batch = integrand.next(coefficients.length > 0);
        seconds += batch.updating() + batch.varying();
        for (double[][] step : batch.rows()) {
          values = steps < values[0].length ? values : resized(values, 2 * steps);
          plain = steps < plain[0].length ? plain : resized(plain, 2 * steps);
          for (int chain = 0; chain < step.length; chain++) {
            plain[chain][steps] = step[chain][0];
            values[chain][steps] = corrected(step[chain], coefficients);
          }
          steps++;
        }
      }
      Result result = diluted(resized(values, steps), resized(plain, steps), seconds);
      if (!result.slope().doubts().contains(GammaMethod.Doubt.TOO_SHORT)
          || seconds >= most
          || steps >= longest) {
        return result;
      }
    }
  }

  /** With the least of the plain noise that lets the error rest on many rows. */
  private Result diluted(double[][] values, double[][] plain, double seconds) {
    double share =
        UNSEEN / Math.sqrt((double) values.length * values[0].length * integrand.sites());
    for (Iterator<Double> more = DILUTIONS.iterator(); ; share = Math.max(share, more.next())) {
      List<double[]> chains = new ArrayList<>();
      for (int chain = 0; chain < values.length; chain++) {
        double[] own = values[chain].clone();
        for (int step = 0; step < own.length; step++) {
          own[step] += share * (plain[chain][step] - own[step]);
        }
        chains.add(own);
      }
      GammaMethod.Result mean = GammaMethod.analyse(chains);
      if (coefficients.length == 0
          || !more.hasNext()
          || MeanTail.of(chains, mean.estimate()).heavyShape().isEmpty()) {
        return new Result(chains, mean, seconds);
      }
    }
  }

  private static double[][] resized(double[][] chains, int length) {
    return Arrays.stream(chains).map(own -> Arrays.copyOf(own, length)).toArray(double[][]::new);
  }

  private static double[] fit(List<double[][]> steps) {
    List<double[]> rows = steps.stream().flatMap(Arrays::stream).toList();
    int count = Math.min(rows.get(0).length - 1, rows.size() / ROWS_FOR_A_VARIATE);
    double[] means = new double[1 + count];
    rows.forEach(row -> Sums.addScaled(1.0 / rows.size(), row, means));
    LeastSquares sums = new LeastSquares(count, 1);
    double[] variates = new double[count];
    for (double[] row : rows) {
      Arrays.setAll(variates, k -> row[1 + k] - means[1 + k]);
      sums.add(variates, new double[] {row[0] - means[0]});
    }
    return sums.solve(RIDGE)[0];
  }

  private static double corrected(double[] row, double[] coefficients) {
    double value = row[0];
    for (int k = 0; k < coefficients.length; k++) {
      value += coefficients[k] * row[1 + k];
    }
    return value;
  }

  private static double error(List<double[][]> steps, double[] coefficients) {
    return errorOf(GammaMethod.analyse(series(steps, coefficients)));
  }

  private static List<double[]> series(List<double[][]> steps, double[] coefficients) {
    return IntStream.range(0, steps.get(0).length)
        .mapToObj(
            c -> steps.stream().mapToDouble(step -> corrected(step[c], coefficients)).toArray())
        .toList();
  }

  private static double errorOf(GammaMethod.Result mean) {
    double error = mean.estimate().error();
    return Double.isNaN(error) ? 0 : error;
  }
}
