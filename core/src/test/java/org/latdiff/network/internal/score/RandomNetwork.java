package org.latdiff.network.internal.score;

import java.util.stream.IntStream;
import org.latdiff.Checks;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.util.internal.Rng;

/** A network with weights drawn at random, since an untrained one is zero and obeys every law. */
public record RandomNetwork(Architecture architecture, FieldView view, Lattice lattice) {
  /** Weights of about the size that training leaves. */
  public float[] weights() {
    Parameters layout = architecture.layout(view, lattice);
    Rng random = Rng.of(1, "test weights", 0);
    float[] weights = layout.initialValues(random);
    for (Parameters.Tensor tensor : layout.tensors()) {
      for (int i = 0; i < tensor.size(); i++) {
        weights[tensor.offset() + i] +=
            (float) (0.5 / Math.sqrt(tensor.columns()) * random.gaussian());
      }
    }
    return weights;
  }

  /** A copy with those weights, whose matrices join the given parameters. */
  public ScoreNetwork build(Parameters parameters) {
    ScoreNetwork network =
        architecture.build(view, lattice, new NoiseScale(0.4, t -> 2 * t), parameters);
    parameters.load(weights());
    return network;
  }

  int size() {
    return (view == StandardView.CURL ? 2 : 1) * lattice.volume();
  }

  double[][] points(int batch, String purpose) {
    return IntStream.range(0, batch)
        .mapToObj(i -> Checks.gaussians(size(), Rng.of(1, purpose, i)))
        .toArray(double[][]::new);
  }

  /** A different time for each sample. */
  static double[] times(int batch) {
    return IntStream.range(0, batch).mapToDouble(i -> (i + 0.5) / batch).toArray();
  }

  /** The output at those times. */
  static double[][] apply(ScoreNetwork network, double[][] x) {
    double[][] out = new double[x.length][x[0].length];
    network.forward(x, times(x.length), out);
    return out;
  }
}
