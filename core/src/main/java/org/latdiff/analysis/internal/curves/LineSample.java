package org.latdiff.analysis.internal.curves;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/**
 * What a curve keeps of one ensemble: its columns, the weights that make its fields a sample of its
 * own theory, and the bins in which their noise is independent. It needs no field afterwards.
 */
final class LineSample {
  /** A bin is this many times as long as the correlation that leaks across its ends. */
  private static final double BIN = 20;

  private static final int FEWEST_BINS = 16;

  private final Theory theory;
  private final double value;
  private final LineColumns columns;
  private final double[] weights;
  private final double count;
  private final int source;
  private final int binLength;
  private final double widening;
  private final Optional<Fluctuating> logZ;
  private final double bias;

  /**
   * Of chains or weighted draws at one value of the coupling.
   *
   * @param source the first of the bins + 1 sources of noise that are its own
   */
  LineSample(StoredEnsemble ensemble, double value, LineColumns columns, int source, int bins) {
    this.theory = ensemble.theory();
    this.value = value;
    this.columns = columns;
    this.source = source;
    int size = ensemble.size();
    double[] action = columns.action(value);
    double[] logs = new double[size];
    Arrays.setAll(logs, n -> ensemble.isWeighted() ? -action[n] - ensemble.logQ(n) : 0);
    WeightedSums sums = WeightedSums.of(Arrays.stream(logs));
    double logMean = sums.logMeanWeight().value();
    this.weights = Arrays.stream(logs).map(log -> StrictMath.exp(log - logMean)).toArray();
    double tauInt = ensemble.isWeighted() ? 0.5 : slowest(ensemble);
    this.count = sums.effectiveCount() / (2 * tauInt);

    // For one exponential, bins of length B fall short of the variance by the share leak / B.
    double leak = tauInt - 1 / (4 * tauInt);
    int wanted = (int) Math.min(Math.ceil(BIN * leak), (double) size / FEWEST_BINS);
    this.binLength = Math.max(wanted, (size - 1) / bins + 1);
    double shortfall = Math.min(0.5, leak / binLength) + (double) binLength / size;
    this.widening = 1 / Math.sqrt(1 - shortfall);

    this.bias =
        ensemble.provenance().plan() instanceof SamplingPlan.Flow flow
            ? Math.abs(flow.error().bias())
            : 0;
    double[] shares = new double[source + bins + 1];
    for (int n = 0; n < size; n++) {
      shares[source + n / binLength] += widening * (weights[n] - 1) / size;
    }
    shares[source + bins] = bias;
    this.logZ =
        ensemble.isWeighted() ? Optional.of(new Fluctuating(logMean, shares)) : Optional.empty();
  }

  private double slowest(StoredEnsemble chains) {
    ChainHistory history = new ChainHistory(0, chains.histories());
    return IntStream.range(0, columns.count())
        .mapToObj(c -> history.analyse(columns.column(c, value)).estimate())
        .mapToDouble(mean -> mean.tauInt().orElse(0.5))
        .filter(Double::isFinite)
        .reduce(0.5, Math::max);
  }

  Theory theory() {
    return theory;
  }

  double value() {
    return value;
  }

  LineColumns columns() {
    return columns;
  }

  int source() {
    return source;
  }

  int size() {
    return weights.length;
  }

  /** The independent fields that it is worth. */
  double count() {
    return count;
  }

  /** Of each field, over their mean. The caller must not change them. */
  double[] weights() {
    return weights;
  }

  /** That which a model's draws give by themselves. Chains give none. */
  Optional<Fluctuating> logZ() {
    return logZ;
  }

  /** The size of the solver's error in it. */
  double bias() {
    return bias;
  }

  /** The weighted mean of a number for each field. */
  double mean(double[] values) {
    return Sums.dot(weights, values) / size();
  }

  /** Adds a multiple of the noise of that mean to the shares of an estimate. */
  void addNoise(double factor, double[] values, double[] shares) {
    double mean = mean(values);
    double scale = factor * widening / size();
    for (int first = 0, bin = source; first < size(); first += binLength, bin++) {
      double sum = 0;
      for (int n = first; n < Math.min(size(), first + binLength); n++) {
        sum += weights[n] * (values[n] - mean);
      }
      shares[bin] += scale * sum;
    }
  }
}
