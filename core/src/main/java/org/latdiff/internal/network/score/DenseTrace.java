package org.latdiff.internal.network.score;

import java.util.Arrays;
import java.util.function.BiConsumer;

/**
 * The trace of B J A for any network, column by column. It equals that of A B J, which has one
 * column for each input of the network: for a gauge field, half as many as there are links.
 */
final class DenseTrace {
  private final ScoreNetwork network;
  private final BiConsumer<double[], double[]> roundTrip;
  private final double[][] unit;
  private final double[][] column;
  private final double[] returned;

  /** With {@code roundTrip} the map A B, from the network's output back to its input. */
  DenseTrace(
      ScoreNetwork network,
      int inputSize,
      int outputSize,
      BiConsumer<double[], double[]> roundTrip) {
    this.network = network;
    this.roundTrip = roundTrip;
    this.unit = new double[network.batch()][inputSize];
    this.column = new double[network.batch()][outputSize];
    this.returned = new double[inputSize];
  }

  void compute(double[] out) {
    Arrays.fill(out, 0);
    for (int i = 0; i < returned.length; i++) {
      for (double[] direction : unit) {
        direction[i] = 1;
      }
      network.tangent(unit, column);
      for (int sample = 0; sample < out.length; sample++) {
        roundTrip.accept(column[sample], returned);
        out[sample] += returned[i];
        unit[sample][i] = 0;
      }
    }
  }
}
