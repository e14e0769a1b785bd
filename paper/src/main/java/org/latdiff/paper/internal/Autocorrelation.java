package org.latdiff.paper.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.report.internal.Diagnostics;
import org.latdiff.report.internal.Readings;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Rng;

/** A model's resampled chain beside plain HMC: ρ(t) of one observable, and τ_int for each. */
record Autocorrelation(Plot plot, Estimate model, Estimate hmc) {
  static final String CAPTION =
      "The model's draws after independence Metropolis, beside plain HMC.";
  private static final int LAGS = 60;

  /** Weighted draws are offered to Metropolis in this many orders, which smooths ρ. */
  private static final int ORDERS = 100;

  /** On these axes, which have no curves yet. */
  static Autocorrelation of(
      Plot axes, Observable observable, StoredEnsemble draws, StoredEnsemble plain) {
    Readings readings = new Readings(draws);
    double[] values = readings.of(observable);
    double[] logWeights = readings.logWeights();
    List<double[]> resampled =
        IntStream.range(0, ORDERS)
            .mapToObj(
                seed ->
                    Readings.resampled(
                        values,
                        logWeights,
                        Rng.of(seed, "order", 0).permutation(values.length),
                        seed))
            .toList();
    List<double[]> chains = new Readings(plain).chains(observable);
    Plot first = withCurve(axes, "model", resampled, draws.size());
    return new Autocorrelation(
        withCurve(first, "plain HMC", chains, plain.size()),
        tauInt(resampled, draws.size()),
        tauInt(chains, plain.size()));
  }

  private static Plot withCurve(Plot plot, String name, List<double[]> chains, int fields) {
    return Diagnostics.autocorrelation(name, plot.series().size(), chains, LAGS, fields)
        .map(plot::with)
        .orElse(plot);
  }

  /**
   * With Madras and Sokal's error, which counts each field once however often the chains hold it.
   */
  private static Estimate tauInt(List<double[]> chains, int fields) {
    Estimate mean = GammaMethod.analyse(chains).estimate();
    double tauInt = mean.tauInt().orElse(Double.NaN);
    return Estimate.of(tauInt, 2 * tauInt * Math.sqrt((mean.window().orElse(0) + 0.5) / fields));
  }
}
