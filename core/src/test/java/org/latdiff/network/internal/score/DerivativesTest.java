package org.latdiff.network.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.diffusion.internal.planar.PlaquetteView;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import org.latdiff.util.internal.Sums;

/** Backward, tangent and light-cone passes, against finite differences and the dense Jacobian. */
class DerivativesTest {
  private static RandomNetwork local(
      FieldView view, String extents, int width, int depth, boolean odd) {
    Lattice lattice = extents.isEmpty() ? Lattice.of() : Lattice.parse(extents);
    return new RandomNetwork(
        LocalArchitecture.of(view, lattice, odd, width, depth, (width + depth) % 3), view, lattice);
  }

  /** With shifts, and with shells that lean one way and reach beyond the nearest neighbours. */
  private static RandomNetwork lopsided(String extents, int depth) {
    Lattice lattice = Lattice.parse(extents);
    Neighbourhood around =
        new Neighbourhood(
            List.of(
                List.of(List.of(1, 0)),
                List.of(List.of(0, 1), List.of(0, -1)),
                List.of(List.of(-1, 2), List.of(1, 1))),
            List.of(0.5, 2.0));
    return new RandomNetwork(
        LocalArchitecture.of(StandardView.VALUES, lattice, false, 8, depth, 1)
            .fitting(true, around),
        StandardView.VALUES,
        lattice);
  }

  /** From lattices on which the cone wraps many times to one that holds it whole. */
  static List<RandomNetwork> localNetworks() {
    return List.of(
        local(StandardView.VALUES, "", 8, 2, true),
        local(StandardView.VALUES, "2x2", 8, 3, true),
        local(StandardView.VALUES, "1x3", 5, 2, true),
        local(StandardView.VALUES, "3x4", 12, 3, false),
        local(StandardView.VALUES, "7x13", 8, 3, true),
        local(StandardView.VALUES, "21", 8, 4, true),
        local(StandardView.VALUES, "2x3x4", 8, 2, true),
        local(StandardView.VALUES, "4x4", 8, 0, true),
        lopsided("2x2", 1),
        lopsided("5x7", 2),
        local(new PlaquetteView(), "2x2", 8, 2, true),
        local(new PlaquetteView(), "4x5", 12, 1, true),
        local(new PlaquetteView(), "3x3", 8, 0, false),
        local(new PlaquetteView(List.of(0.5, 3.0)), "5x4", 8, 2, true),
        local(new PlaquetteView(List.of(2.0)), "3x7", 8, 0, false),
        local(StandardView.CURL, "2x2", 8, 2, true),
        local(StandardView.DIFFERENCES, "9", 8, 3, true),
        local(StandardView.DIFFERENCES, "2x5", 8, 2, true),
        local(StandardView.ANGLES, "1x3", 8, 1, false),
        local(StandardView.ANGLES, "4x5", 8, 2, true),
        local(StandardView.CURL, "2x5", 8, 0, true),
        local(StandardView.CURL, "6x7", 8, 4, true));
  }

  private static RandomNetwork unet(
      FieldView view, String extents, List<Integer> widths, boolean symmetric) {
    Lattice lattice = Lattice.parse(extents);
    return new RandomNetwork(
        new UNetArchitecture(
            widths,
            widths.size() % 2 * 2,
            view == StandardView.CURL,
            symmetric,
            symmetric,
            PaperNetworks.frequencies(1)),
        view,
        lattice);
  }

  private static RandomNetwork mlp(FieldView view, Lattice lattice, boolean odd) {
    return new RandomNetwork(
        new MlpArchitecture(12, 2, odd, PaperNetworks.frequencies(1)), view, lattice);
  }

  static List<RandomNetwork> networks() {
    List<RandomNetwork> all = new ArrayList<>(localNetworks());
    all.addAll(
        List.of(
            unet(StandardView.VALUES, "4x8", List.of(8, 5, 12), true),
            unet(StandardView.VALUES, "4x6", List.of(4, 8), false),
            unet(StandardView.VALUES, "2x4x2", List.of(4, 4), true),
            unet(StandardView.CURL, "4x4", List.of(8, 8), false),
            unet(StandardView.CURL, "4x8", List.of(8, 4, 8), false),
            unet(new PlaquetteView(), "4x6", List.of(8, 8), true),
            mlp(StandardView.VALUES, Lattice.of(), true),
            mlp(StandardView.ANGLES, Lattice.of(), true),
            unet(StandardView.DIFFERENCES, "8", List.of(8, 8), true),
            mlp(StandardView.VALUES, Lattice.of(2, 3), false),
            mlp(StandardView.CURL, Lattice.of(2, 3), true)));
    return all;
  }

  @ParameterizedTest
  @MethodSource("networks")
  void theGradientOfEveryTensorMatchesFiniteDifferences(RandomNetwork subject) {
    Parameters parameters = new Parameters(true);
    ScoreNetwork network = subject.build(parameters);
    double[][] x = subject.points(network.batch(), "x");
    double[][] cotangent = subject.points(network.batch(), "cotangent");
    float[] weights = subject.weights();
    float[] gradient = new float[weights.length];
    // Twice, so that anything left over from the first pass would show.
    for (int pass = 0; pass < 2; pass++) {
      RandomNetwork.apply(network, x);
      network.backward(cotangent);
      parameters.takeGradient(gradient);
    }
    ToDoubleFunction<float[]> objective =
        moved -> {
          parameters.load(moved);
          double[][] out = RandomNetwork.apply(network, x);
          return IntStream.range(0, x.length)
              .mapToDouble(i -> Sums.dot(out[i], cotangent[i]))
              .sum();
        };
    for (Parameters.Tensor tensor : parameters.tensors()) {
      GradientCheck.along(tensor, weights, gradient, objective);
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void theTangentMatchesFiniteDifferences(RandomNetwork subject) {
    ScoreNetwork network = subject.build(new Parameters(false));
    int batch = network.batch();
    double[][] direction = subject.points(batch, "direction");
    if (subject.view() instanceof PlaquetteView) {
      Arrays.stream(direction).forEach(Sums::centre);
    }
    double[][] up = subject.points(batch, "x");
    double[][] down = subject.points(batch, "x");
    double[][] tangent = new double[batch][subject.size()];
    RandomNetwork.apply(network, up);
    network.tangent(direction, tangent);
    double h = 1e-3;
    for (int i = 0; i < batch; i++) {
      Sums.addScaled(h, direction[i], up[i]);
      Sums.addScaled(-h, direction[i], down[i]);
    }
    double[][] above = RandomNetwork.apply(network, up);
    double[][] below = RandomNetwork.apply(network, down);
    double size =
        Arrays.stream(tangent).flatMapToDouble(Arrays::stream).map(Math::abs).max().orElseThrow();
    assertThat(size).isGreaterThan(0.01);
    for (int i = 0; i < batch; i++) {
      Sums.addScaled(-1, below[i], above[i]);
      Sums.scale(1 / (2 * h), above[i], above[i]);
      assertThat(tangent[i]).containsExactly(above[i], within(3e-3 * size));
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void theExactTraceIsThatOfTheDenseJacobian(RandomNetwork subject) {
    ScoreNetwork network = subject.build(new Parameters(false));
    int batch = network.batch();
    RandomNetwork.apply(network, subject.points(batch, "x"));
    double[] trace = new double[batch];
    network.exactTrace(trace);

    double[] dense = new double[batch];
    double magnitude = 0;
    for (int i = 0; i < subject.size(); i++) {
      double[][] unit = new double[batch][subject.size()];
      double[][] column = new double[batch][subject.size()];
      for (double[] sample : unit) {
        sample[i] = 1;
      }
      network.tangent(unit, column);
      for (int sample = 0; sample < batch; sample++) {
        dense[sample] += column[sample][i];
        magnitude += Math.abs(column[sample][i]) / batch;
      }
    }
    assertThat(magnitude).isGreaterThan(0.01);
    assertThat(trace).containsExactly(dense, within(1e-5 * magnitude));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void aPassThatExpectsNoTangentsGivesTheSameOutput(RandomNetwork subject) {
    ScoreNetwork network = subject.build(new Parameters(false));
    double[][] x = subject.points(network.batch(), "x");
    double[] times = new double[x.length];
    Arrays.setAll(times, sample -> (sample + 0.5) / x.length);
    double[][] full = new double[x.length][x[0].length];
    double[][] quick = new double[x.length][x[0].length];
    network.forward(x, times, full, true);
    network.forward(x, times, quick, false);
    for (int sample = 0; sample < x.length; sample++) {
      assertThat(quick[sample]).containsExactly(full[sample], within(1e-5));
    }
  }
}
