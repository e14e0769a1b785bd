package org.latdiff.diffusion.internal;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.List;
import org.latdiff.internal.util.Rng;
import org.latdiff.score.internal.ScoreNetwork;
import org.latdiff.internal.util.Sums;

/** A way to get the trace of a network's Jacobian at its latest forward pass, for one thread. */
@FunctionalInterface
interface Divergence {
  /** For trajectories whose density is not wanted. */
  Divergence NONE = (streams, out) -> Arrays.fill(out, 0);

  /** Writes the trace for each sample. An estimator draws its probes from that sample's stream. */
  void compute(IntFunction<Rng> streams, double[] out);

  /** Exact for a local network. */
  static Divergence lightCone(ScoreNetwork network) {
    return (streams, out) -> network.lightConeTrace(out);
  }

  /** Exact for any network, at one tangent pass for each coordinate. */
  static Divergence dense(ScoreNetwork network, int size) {
    double[][] unit = new double[network.batch()][size];
    double[][] column = new double[network.batch()][size];
    return (streams, out) -> {
      Arrays.fill(out, 0);
      for (int i = 0; i < size; i++) {
        for (double[] direction : unit) {
          direction[i] = 1;
        }
        network.tangent(unit, column);
        for (int sample = 0; sample < out.length; sample++) {
          out[sample] += column[sample][i];
          unit[sample][i] = 0;
        }
      }
    };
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
