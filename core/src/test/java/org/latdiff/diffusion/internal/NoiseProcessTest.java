package org.latdiff.diffusion.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.LUDecomposition;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latdiff.internal.nn.Parameters;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.lattice.Lattice;
import org.latdiff.score.internal.Domain;
import org.latdiff.score.internal.GradientCheck;
import org.latdiff.score.internal.LocalArchitecture;
import org.latdiff.score.internal.RandomNetwork;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Fields;

class NoiseProcessTest {
  private static Theory theory(Noise noise) {
    return noise.domain() == Domain.REAL_SITES
        ? Phi4.of(Lattice.of(2, 3), 0.4, 1)
        : U1.of(Lattice.of(2, 3), 2);
  }

  private static NoiseProcess process(Noise noise) {
    return new NoiseProcess(noise, noise.domain() == Domain.REAL_SITES ? 0.8 : 1, 2.5);
  }

  private static RandomNetwork network(Noise noise) {
    Lattice lattice = theory(noise).lattice();
    return new RandomNetwork(
        LocalArchitecture.of(noise.domain(), lattice, true, 8, 1), noise.domain(), lattice);
  }

  /** A Gaussian stays Gaussian, so the flow must scale each point as the width grows. */
  @ParameterizedTest
  @EnumSource(Noise.class)
  void withTheTrueScoreTheFlowFollowsTheDiffusedWidth(Noise noise) {
    NoiseProcess process = process(noise);
    DoubleUnaryOperator width =
        t -> Math.hypot(0.3 * process.at(t).signal(), process.at(t).noise());
    for (double t = 0.05; t < 1; t += 0.1) {
      Instant now = process.at(t);
      double x = width.applyAsDouble(t);
      double output = (-1 / x - now.skip() * x) / now.gain();
      double expected = (width.applyAsDouble(t + 1e-6) - width.applyAsDouble(t - 1e-6)) / 2e-6;
      assertThat(now.drift() * x + now.push() * output).isCloseTo(expected, within(1e-6));
    }
  }

  @ParameterizedTest
  @EnumSource(Noise.class)
  void theGradientOfTheLossMatchesFiniteDifferences(Noise noise) {
    Theory theory = theory(noise);
    Parameters parameters = new Parameters(true);
    Loss loss =
        new GuidedLoss(
            process(noise), process(noise).coordinates(theory), network(noise).build(parameters));
    double[][] fields =
        IntStream.range(0, loss.batch())
            .mapToObj(i -> Fields.hot(theory, Rng.of(1, "field", i)))
            .toArray(double[][]::new);
    double[] times =
        IntStream.range(0, loss.batch()).mapToDouble(i -> (i + 0.5) / loss.batch()).toArray();
    float[] weights = network(noise).weights();
    float[] gradient = new float[weights.length];
    loss.evaluate(fields, times, Rng.of(1, "noise", 0));
    parameters.takeGradient(gradient);
    for (Parameters.Tensor tensor : parameters.tensors()) {
      GradientCheck.along(
          tensor,
          weights,
          gradient,
          moved -> {
            parameters.load(moved);
            return loss.evaluate(fields, times, Rng.of(1, "noise", 0));
          });
    }
  }

  /** Each lane moves one value of the first field, so two batches give the whole Jacobian. */
  @ParameterizedTest
  @EnumSource(Noise.class)
  void logQChangesByTheDeterminantOfTheMapOnTheFields(Noise noise) {
    Theory theory = theory(noise);
    NoiseProcess process = process(noise);
    Coordinates coordinates = process.coordinates(theory);
    ProbabilityFlow flow =
        new ProbabilityFlow(theory, process, network(noise).build(new Parameters(false)));
    int size = theory.fieldSize();
    double h = 1e-3;
    double[] grid = IntStream.rangeClosed(0, 200).mapToDouble(n -> 1 - n / 200.0).toArray();
    double[][] jacobian = new double[size][size];
    double[] logQ = new double[flow.batch()];
    for (int sign = -1; sign <= 1; sign += 2) {
      List<Coordinates.Start> starts = new ArrayList<>();
      for (int lane = 0; lane < flow.batch(); lane++) {
        double[] field = Fields.hot(theory, Rng.of(1, "start", 0));
        field[lane % size] += lane < size ? sign * h : 0;
        double[] x = new double[coordinates.size()];
        coordinates.encode(field, x, new double[x.length]);
        starts.add(new Coordinates.Start(field, x, 0));
      }
      double[][] x = starts.stream().map(start -> start.x().clone()).toArray(double[][]::new);
      Arrays.fill(logQ, 0);
      Solver.RK4.solve(flow, grid, x, logQ);
      for (int lane = 0; lane < size; lane++) {
        Sums.addScaled(
            sign / (2 * h), coordinates.decode(starts.get(lane), x[lane]), jacobian[lane]);
      }
    }
    double logDeterminant =
        Math.log(new LUDecomposition(new Array2DRowRealMatrix(jacobian)).getDeterminant());
    assertThat(Math.abs(logDeterminant)).isGreaterThan(0.05);
    assertThat(logQ[size]).isCloseTo(-logDeterminant, within(2e-3));
  }
}
