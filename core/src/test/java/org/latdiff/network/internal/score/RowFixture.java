package org.latdiff.network.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.Checks;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** A network on rows with random weights, none of which is 0. */
class RowFixture {
  private static final double TIME = 0.2;

  final Rng random;
  private final Parameters parameters = Parameters.byLane();
  private final ScoreNetwork.Adjoint network;
  private final float[] weights;

  RowFixture(Architecture architecture, FieldView view, Lattice lattice, String purpose) {
    random = Rng.of(1, purpose, 0);
    network = (ScoreNetwork.Adjoint) architecture.build(view, lattice, NoiseScale.UNIT, parameters);
    weights = parameters.initialValues(random);
    for (int i = 0; i < weights.length; i++) {
      weights[i] += (float) (0.1 * random.gaussian());
    }
    parameters.load(weights);
  }

  private static double[] times() {
    return DoubleStream.generate(() -> TIME).limit(Kernel.LANES).toArray();
  }

  double[][] forward(IntFunction<double[]> points) {
    double[][] x = IntStream.range(0, Kernel.LANES).mapToObj(points).toArray(double[][]::new);
    double[][] out = new double[Kernel.LANES][x[0].length];
    network.forward(x, times(), out);
    return out;
  }

  double[] traces() {
    double[] traces = new double[Kernel.LANES];
    network.exactTrace(traces);
    return traces;
  }

  /** g·N + 0.7 ∇·N of each lane. */
  private double[] objective(double[][] x, double[][] g) {
    double[][] out = forward(lane -> x[lane]);
    double[] values = traces();
    Arrays.setAll(values, lane -> 0.7 * values[lane] + Sums.dot(g[lane], out[lane]));
    return values;
  }

  /** Holds each lane's gradient, by its point and by every matrix, against finite differences. */
  void assertGradients(double[][] x) {
    double[][] g =
        Stream.generate(() -> Checks.gaussians(x[0].length, random))
            .limit(Kernel.LANES)
            .toArray(double[][]::new);
    objective(x, g);
    network.backwardWithTrace(x, times(), g, 0.7, random);
    float[][] gradients = parameters.takeSampleGradients(Kernel.LANES);
    double[][] ofPoints = new double[Kernel.LANES][x[0].length];
    network.pointGradient(ofPoints);

    double[] direction = Checks.gaussians(x[0].length, random);
    assertSlopes(
        "the points",
        lane -> Sums.dot(ofPoints[lane], direction),
        h ->
            objective(
                Arrays.stream(x)
                    .map(
                        point ->
                            IntStream.range(0, point.length)
                                .mapToDouble(i -> point[i] + h * direction[i])
                                .toArray())
                    .toArray(double[][]::new),
                g));
    for (Parameters.Tensor tensor : parameters.tensors()) {
      double[] change = new double[weights.length];
      System.arraycopy(
          Checks.gaussians(tensor.size(), random), 0, change, tensor.offset(), tensor.size());
      assertSlopes(
          tensor.name(),
          lane -> Sums.dot(Sums.widened(gradients[lane]), change),
          h -> {
            float[] moved = weights.clone();
            for (int i = 0; i < moved.length; i++) {
              moved[i] += (float) (h * change[i]);
            }
            parameters.load(moved);
            return objective(x, g);
          });
    }
  }

  private static void assertSlopes(
      String what, IntToDoubleFunction claimed, DoubleFunction<double[]> values) {
    double h = 0.001;
    // The stencil of the fourth order, since random weights make a stiff function.
    double[] slopes = new double[Kernel.LANES];
    for (int sign : new int[] {1, -1}) {
      Sums.addScaled(sign * 8 / (12 * h), values.apply(sign * h), slopes);
      Sums.addScaled(-sign / (12 * h), values.apply(2 * sign * h), slopes);
    }
    assertThat(IntStream.range(0, Kernel.LANES).mapToDouble(claimed).toArray())
        .as(what)
        .containsExactly(
            slopes, within(0.02 * Math.sqrt(Sums.dot(slopes, slopes) / slopes.length)));
  }
}
