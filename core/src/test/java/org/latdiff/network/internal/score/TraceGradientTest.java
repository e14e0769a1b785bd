package org.latdiff.network.internal.score;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.Checks;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Polishing needs each sample's gradient of g·N + c ∇·N. These networks put ε·Jε for the
 * divergence, so that term's gradient must be right for given probes ε, and its mean must be the
 * divergence. {@link StapleNetworkTest} holds the staple network, which needs no probes, to the
 * same gradient.
 */
class TraceGradientTest {
  private static final String SUBJECTS = "org.latdiff.network.internal.score.DerivativesTest#";
  private static final double TRACE_GRADIENT = -0.7;

  /** ε·Jε of each sample at the latest forward pass, for new probes. */
  private static double[] probed(ScoreNetwork network, int size, Rng random) {
    double[][] probes = new double[network.batch()][size];
    double[][] tangents = new double[network.batch()][size];
    Arrays.stream(probes).forEach(probe -> network.drawProbe(random, probe));
    network.tangent(probes, tangents);
    return IntStream.range(0, probes.length)
        .mapToDouble(i -> Sums.dot(probes[i], tangents[i]))
        .toArray();
  }

  @ParameterizedTest
  @MethodSource(SUBJECTS + "networks")
  void theGradientOfEveryTensorMatchesFiniteDifferences(RandomNetwork subject) {
    Parameters byLane = Parameters.byLane();
    ScoreNetwork network = subject.build(byLane);
    int batch = network.batch();
    double[][] x = subject.points(batch, "x");
    double[][] g = subject.points(batch, "cotangent");
    RandomNetwork.apply(network, x);
    network.backwardWithTrace(
        x, RandomNetwork.times(batch), g, TRACE_GRADIENT, Rng.of(1, "probes", 0));
    float[][] ofSamples = byLane.takeSampleGradients(batch);

    // Each sample counts differently, so that a gradient in the wrong lane would show.
    double[] shares = Checks.gaussians(batch, Rng.of(1, "shares", 0));
    float[] gradient = new float[byLane.size()];
    for (int sample = 0; sample < batch; sample++) {
      for (int i = 0; i < gradient.length; i++) {
        gradient[i] += (float) (shares[sample] * ofSamples[sample][i]);
      }
    }
    Parameters parameters = new Parameters(false);
    ScoreNetwork copy = subject.build(parameters);
    ToDoubleFunction<float[]> objective =
        weights -> {
          parameters.load(weights);
          double[][] out = RandomNetwork.apply(copy, x);
          double[] traces = probed(copy, subject.size(), Rng.of(1, "probes", 0));
          return IntStream.range(0, batch)
              .mapToDouble(i -> shares[i] * (Sums.dot(out[i], g[i]) + TRACE_GRADIENT * traces[i]))
              .sum();
        };
    float[] weights = subject.weights();
    // The network takes ε·Jε from a central difference, whose step costs a U-Net up to 3%.
    for (Parameters.Tensor tensor : parameters.tensors()) {
      GradientCheck.along(tensor, weights, gradient, objective, 0.05);
    }
  }

  @ParameterizedTest
  @MethodSource(SUBJECTS + "localNetworks")
  void theProbesAverageToTheDivergence(RandomNetwork subject) {
    ScoreNetwork network = subject.build(new Parameters(false));
    RandomNetwork.apply(network, subject.points(network.batch(), "x"));
    double[] exact = new double[network.batch()];
    network.exactTrace(exact);
    // The slope of the estimates against the exact values. On one site its only error is rounding.
    Rng random = Rng.of(1, "probes", 0);
    double[] slopes = new double[512];
    Arrays.setAll(
        slopes,
        k -> Sums.dot(probed(network, subject.size(), random), exact) / Sums.dot(exact, exact));
    double error = Math.hypot(Sums.spread(slopes) / Math.sqrt(slopes.length), 1e-5);
    Checks.assertAgrees("slope", Estimate.of(Sums.mean(slopes), error), 1, 0.04);
  }
}
