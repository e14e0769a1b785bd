package org.latdiff.internal.network.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.internal.network.layers.Parameters;
import org.latdiff.internal.util.Sums;
import org.latdiff.lattice.Lattice;

/** Backward, tangent and light-cone passes, against finite differences and the dense Jacobian. */
class DerivativesTest {
  private static RandomNetwork local(
      Domain domain, String extents, int width, int depth, boolean odd) {
    Lattice lattice = extents.isEmpty() ? Lattice.of() : Lattice.parse(extents);
    return new RandomNetwork(
        LocalArchitecture.of(domain, lattice, odd, width, depth, (width + depth) % 3),
        domain,
        lattice);
  }

  /** From lattices on which the cone wraps many times to one that holds it whole. */
  private static List<RandomNetwork> localNetworks() {
    return List.of(
        local(Domain.REAL_SITES, "", 8, 2, true),
        local(Domain.REAL_SITES, "2x2", 8, 3, true),
        local(Domain.REAL_SITES, "1x3", 5, 2, true),
        local(Domain.REAL_SITES, "3x4", 12, 3, false),
        local(Domain.REAL_SITES, "7x13", 8, 3, true),
        local(Domain.REAL_SITES, "21", 8, 4, true),
        local(Domain.REAL_SITES, "2x3x4", 8, 2, true),
        local(Domain.REAL_SITES, "4x4", 8, 0, true),
        local(Domain.PLAQUETTES, "2x2", 8, 2, true),
        local(Domain.PLAQUETTES, "4x5", 12, 1, true),
        local(Domain.PLAQUETTES, "3x3", 8, 0, false),
        local(Domain.LINKS, "2x2", 8, 2, true),
        local(Domain.RELATIVE_ANGLES, "9", 8, 3, true),
        local(Domain.RELATIVE_ANGLES, "2x5", 8, 2, true),
        local(Domain.ANGLES, "1x3", 8, 1, false),
        local(Domain.ANGLES, "4x5", 8, 2, true),
        local(Domain.LINKS, "2x5", 8, 0, true),
        local(Domain.LINKS, "6x7", 8, 4, true));
  }

  private static RandomNetwork unet(
      Domain domain, String extents, List<Integer> widths, boolean symmetric) {
    Lattice lattice = Lattice.parse(extents);
    return new RandomNetwork(
        UNetArchitecture.of(lattice, widths, symmetric, symmetric, 1), domain, lattice);
  }

  private static RandomNetwork mlp(Domain domain, Lattice lattice, boolean odd) {
    return new RandomNetwork(MlpArchitecture.of(lattice, 12, 2, odd, 1), domain, lattice);
  }

  static List<RandomNetwork> networks() {
    List<RandomNetwork> all = new ArrayList<>(localNetworks());
    all.addAll(
        List.of(
            unet(Domain.REAL_SITES, "4x8", List.of(8, 5, 12), true),
            unet(Domain.REAL_SITES, "4x6", List.of(4, 8), false),
            unet(Domain.REAL_SITES, "2x4x2", List.of(4, 4), true),
            unet(Domain.LINKS, "4x4", List.of(8, 8), false),
            unet(Domain.PLAQUETTES, "4x6", List.of(8, 8), true),
            mlp(Domain.REAL_SITES, Lattice.of(), true),
            mlp(Domain.ANGLES, Lattice.of(), true),
            unet(Domain.RELATIVE_ANGLES, "8", List.of(8, 8), true),
            mlp(Domain.REAL_SITES, Lattice.of(2, 3), false),
            mlp(Domain.LINKS, Lattice.of(2, 3), true)));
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
    if (subject.domain() == Domain.PLAQUETTES) {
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
    double[][] full = RandomNetwork.apply(network, x);
    network.expectTangents(false);
    double[][] quick = RandomNetwork.apply(network, x);
    for (int sample = 0; sample < x.length; sample++) {
      assertThat(quick[sample]).containsExactly(full[sample], within(1e-5));
    }
  }
}
