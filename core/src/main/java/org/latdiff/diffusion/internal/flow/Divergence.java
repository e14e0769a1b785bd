package org.latdiff.diffusion.internal.flow;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** A way to get the trace of a network's Jacobian at its latest forward pass, for one thread. */
@FunctionalInterface
public interface Divergence {
  /** For trajectories whose density is not wanted. */
  Divergence NONE = (streams, out) -> Arrays.fill(out, 0);

  /** Writes the trace for each sample. An estimator draws its probes from that sample's stream. */
  void compute(IntFunction<Rng> streams, double[] out);

  /** Exact to rounding. */
  static Divergence exact(ScoreNetwork network) {
    return (streams, out) -> network.exactTrace(out);
  }

  /** The Skilling–Hutchinson estimate: the mean of εᵀ J ε over Rademacher probes ε. */
  static Divergence hutchinson(ScoreNetwork network, int size, int probes) {
    double[][] probe = new double[network.batch()][size];
    double[][] image = new double[network.batch()][size];
    return (streams, out) -> {
      Arrays.fill(out, 0);
      List<Rng> randoms = IntStream.range(0, out.length).mapToObj(streams).toList();
      for (int n = 0; n < probes; n++) {
        for (int sample = 0; sample < out.length; sample++) {
          randoms.get(sample).signs(probe[sample]);
        }
        network.tangent(probe, image);
        for (int sample = 0; sample < out.length; sample++) {
          out[sample] += Sums.dot(probe[sample], image[sample]) / probes;
        }
      }
    };
  }
}
