package org.latdiff.analysis.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.latdiff.NumericalException;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.util.internal.Sums;

/**
 * Samples that overlap, taken as one sample of the mixture D = Σ_j N_j exp(−S_j) / Z_j, where N_j
 * counts independent fields: the multistate acceptance ratio of arXiv:0801.1426.
 *
 * <p>For chains, the Z_j are those that the mixture gives back. A model's draws know each Z_j by
 * themselves, and far better. What the mixture gives back then differs from it by pure noise, which
 * is a control variate for every estimate, and a test that the points agree.
 */
final class MultiHistogram {
  /** A term that is so many e-folds below the largest is left out. */
  private static final double NEGLIGIBLE = 36;

  /** The same for a term that only carries errors. */
  private static final double SLIGHT = 16;

  private static final int MOST_STEPS = 30;
  private static final double SOLVED = 1e-9;

  /** Σ over all fields with its noise at fixed Z_j, and its derivative by each log Z_j. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Sum(Fluctuating alone, double[] slopes) {}

  /**
   * The weights exp(−S − shift) / D that carry the fields to one value of the coupling.
   *
   * @param bySample those of each sample that matters there, by its number
   */
  record Weights(double shift, Map<Integer, double[]> bySample) {}

  private final List<LineSample> samples;
  private final int sources;
  private final double[] logZ;
  private final double[][] logMixture;

  /** For the fields of each sample, the share of D that each term has, unless it is slight. */
  private final List<Map<Integer, float[]>> terms = new ArrayList<>();

  private final List<Fluctuating> noisyLogZ = new ArrayList<>();

  /** Uncorrelated, each with a mean of 0 and an error of 1. */
  private final List<Fluctuating> variates = new ArrayList<>();

  /** From a guess at each log Z, of which chains keep the first. */
  MultiHistogram(List<LineSample> samples, double[] guesses, int sources) {
    this.samples = samples;
    this.sources = sources;
    this.logZ = new double[samples.size()];
    this.logMixture = new double[samples.size()][];
    Arrays.setAll(logZ, k -> samples.get(k).logZ().map(Fluctuating::value).orElse(guesses[k]));
    if (samples.get(0).logZ().isPresent()) {
      mix();
      samples.forEach(sample -> noisyLogZ.add(sample.logZ().orElseThrow()));
      // With shared noise the differences nearly cancel, and what is left of them is no longer
      // linear.
      if (samples.stream().map(LineSample::source).distinct().count() == samples.size()) {
        findVariates();
      }
    } else {
      solve();
    }
  }

  private void mix() {
    terms.clear();
    for (int k = 0; k < samples.size(); k++) {
      int size = samples.get(k).size();
      double[][] logs = new double[samples.size()][];
      for (int j = 0; j < logs.length; j++) {
        double offset = StrictMath.log(samples.get(j).count()) - logZ[j];
        double[] action = samples.get(k).columns().action(samples.get(j).value());
        Arrays.setAll(action, n -> offset - action[n]);
        logs[j] = action;
      }
      logMixture[k] = IntStream.range(0, size).mapToDouble(n -> logOfSum(logs, n)).toArray();
      Map<Integer, float[]> shares = new TreeMap<>();
      for (int j = 0; j < logs.length; j++) {
        Sums.addScaled(-1, logMixture[k], logs[j]);
        if (Arrays.stream(logs[j]).anyMatch(log -> log > -SLIGHT)) {
          shares.put(j, Sums.narrowed(Arrays.stream(logs[j]).map(StrictMath::exp).toArray()));
        }
      }
      terms.add(shares);
    }
  }

  private static double logOfSum(double[][] logs, int n) {
    double largest = Double.NEGATIVE_INFINITY;
    for (double[] term : logs) {
      largest = Math.max(largest, term[n]);
    }
    double sum = 0;
    for (double[] term : logs) {
      sum += term[n] < largest - NEGLIGIBLE ? 0 : StrictMath.exp(term[n] - largest);
    }
    return largest + StrictMath.log(sum);
  }

  /** Newton's method for equation 11 of that paper. Its last matrix also carries the errors. */
  private void solve() {
    int count = samples.size();
    for (int step = 1; ; step++) {
      mix();
      RealMatrix matrix = MatrixUtils.createRealIdentityMatrix(count);
      List<Fluctuating> misses = new ArrayList<>(List.of(Fluctuating.exact(0)));
      for (int i = 1; i < count; i++) {
        Weights weights = weights(samples.get(i).value());
        Sum sum = sum(weights.bySample());
        for (int j = 0; j < count; j++) {
          matrix.addToEntry(i, j, -sum.slopes()[j] / sum.alone().value());
        }
        misses.add(sum.alone().log().plus(1, Fluctuating.exact(weights.shift() - logZ[i])));
      }
      RealMatrix inverse = MatrixUtils.inverse(matrix);
      double[] missed = misses.stream().mapToDouble(Fluctuating::value).toArray();
      if (Arrays.stream(missed).allMatch(miss -> Math.abs(miss) < SOLVED)) {
        for (int i = 0; i < count; i++) {
          noisyLogZ.add(Fluctuating.exact(0).plus(inverse.getRow(i), misses).about(logZ[i]));
        }
        return;
      }
      if (step == MOST_STEPS) {
        throw new NumericalException(
            "the chains give no consistent log Z between their couplings; make them longer");
      }
      Sums.addScaled(1, inverse.operate(missed), logZ);
    }
  }

  /** One for each sample but the first, since together they must give back all the weight. */
  private void findVariates() {
    for (int i = 1; i < samples.size(); i++) {
      Weights weights = weights(samples.get(i).value());
      Fluctuating ratio =
          withNoiseOfLogZ(sum(weights.bySample())).times(StrictMath.exp(weights.shift() - logZ[i]));
      Fluctuating miss = ratio.plus(-ratio.value(), noisyLogZ.get(i)).about(ratio.value() - 1);
      // The second pass takes out what rounding left of the earlier ones.
      Fluctuating fresh = pooled(pooled(miss));
      if (fresh.error() > 1e-6 * miss.error()) {
        variates.add(fresh.times(1 / fresh.error()));
      }
    }
  }

  private Sum sum(Map<Integer, double[]> values) {
    double total = 0;
    double[] shares = new double[sources];
    double[] slopes = new double[samples.size()];
    for (Map.Entry<Integer, double[]> entry : values.entrySet()) {
      LineSample sample = samples.get(entry.getKey());
      double[] own = entry.getValue();
      double[] weights = sample.weights();
      total += sample.count() * sample.mean(own);
      sample.addNoise(sample.count(), own, shares);
      terms
          .get(entry.getKey())
          .forEach(
              (j, term) -> {
                double sum = 0;
                for (int n = 0; n < own.length; n++) {
                  sum += weights[n] * own[n] * term[n];
                }
                slopes[j] += sum * sample.count() / own.length;
              });
    }
    return new Sum(new Fluctuating(total, shares), slopes);
  }

  private Fluctuating withNoiseOfLogZ(Sum sum) {
    return sum.alone().plus(sum.slopes(), noisyLogZ).about(sum.alone().value());
  }

  private Fluctuating pooled(Fluctuating estimate) {
    return estimate.plus(
        variates.stream().mapToDouble(variate -> -estimate.covariance(variate)).toArray(),
        variates);
  }

  /** Those for one value. */
  Weights weights(double value) {
    double[][] logs = new double[samples.size()][];
    double[] largest = new double[samples.size()];
    for (int k = 0; k < logs.length; k++) {
      logs[k] = logWeights(k, value);
      largest[k] = Arrays.stream(logs[k]).max().orElseThrow();
    }
    double shift = Arrays.stream(largest).max().orElseThrow();
    Map<Integer, double[]> bySample = new TreeMap<>();
    for (int k = 0; k < logs.length; k++) {
      if (!(largest[k] < shift - NEGLIGIBLE)) {
        bySample.put(k, Arrays.stream(logs[k]).map(log -> StrictMath.exp(log - shift)).toArray());
      }
    }
    return new Weights(shift, bySample);
  }

  /** −S − log D on the fields of one sample. */
  double[] logWeights(int sample, double value) {
    double[] logs = samples.get(sample).columns().action(value);
    Arrays.setAll(logs, n -> -logs[n] - logMixture[sample][n]);
    return logs;
  }

  /** Z there, over exp(shift). */
  Fluctuating total(Weights weights) {
    return pooled(withNoiseOfLogZ(sum(weights.bySample())));
  }

  /** The mean of a number on each field, given the {@link #total} of the same weights. */
  Fluctuating mean(Weights weights, Fluctuating total, Function<LineColumns, double[]> column) {
    Map<Integer, double[]> products = new TreeMap<>();
    weights
        .bySample()
        .forEach(
            (k, own) -> {
              double[] values = column.apply(samples.get(k).columns());
              double[] product = new double[own.length];
              Arrays.setAll(product, n -> own[n] * values[n]);
              products.put(k, product);
            });
    return pooled(withNoiseOfLogZ(sum(products))).over(total);
  }

  List<LineSample> samples() {
    return samples;
  }

  /** How far the mixture is from giving back each Z_j, as a χ². */
  double chiSquare() {
    return variates.stream().mapToDouble(variate -> variate.value() * variate.value()).sum();
  }

  /** Its degrees of freedom. */
  int freedom() {
    return variates.size();
  }
}
