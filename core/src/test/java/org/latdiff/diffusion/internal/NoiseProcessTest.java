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
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.latdiff.diffusion.internal.flow.Divergence;
import org.latdiff.diffusion.internal.flow.ProbabilityFlow;
import org.latdiff.diffusion.internal.flow.RungeKutta;
import org.latdiff.diffusion.internal.flow.TimeGrid;
import org.latdiff.diffusion.internal.training.Loss;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.GradientCheck;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.network.internal.score.RandomNetwork;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.settings.TrainingSettings.Objective;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Example;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class NoiseProcessTest {
  private static Theory theory(Noise noise) {
    return noise == Noise.SHAPED || noise == Noise.PLAIN
        ? U1.of(Lattice.of(2, 3), 2)
        : Phi4.of(Lattice.of(2, 3), 0.4, 1);
  }

  private static NoiseProcess process(Noise noise) {
    FieldView view = NoiseProcess.chart(noise, theory(noise)).view();
    return new NoiseProcess(
        noise,
        NoiseProcess.chart(noise, theory(noise)),
        NoiseProcess.usualStrength(noise, view),
        view == StandardView.VALUES ? 0.8 : 1,
        2.5);
  }

  private static RandomNetwork network(Noise noise) {
    Lattice lattice = theory(noise).lattice();
    FieldView view = NoiseProcess.chart(noise, theory(noise)).view();
    return new RandomNetwork(LocalArchitecture.of(view, lattice, true, 8, 1, 0), view, lattice);
  }

  /** A Gaussian stays Gaussian, so the flow must scale each point as the width grows. */
  @ParameterizedTest
  @EnumSource(names = "HEAT_KERNEL", mode = EnumSource.Mode.EXCLUDE)
  void withTheTrueScoreTheFlowFollowsTheDiffusedWidth(Noise noise) {
    NoiseProcess process = process(noise);
    DoubleUnaryOperator width =
        t -> Math.hypot(0.3 * process.at(t).signal(), process.at(t).noise());
    for (double t = 0.05; t < 1; t += 0.1) {
      NoiseLevel now = process.at(t);
      double x = width.applyAsDouble(t);
      double output = (-1 / x - now.skip() * x) / now.gain();
      double expected = (width.applyAsDouble(t + 1e-6) - width.applyAsDouble(t - 1e-6)) / 2e-6;
      assertThat(now.drift() * x + now.push() * output)
          .isCloseTo(expected, within(1e-6 * (1 + Math.abs(expected))));
    }
  }

  @ParameterizedTest
  @CsvSource({
    "COSINE, GUIDED, 0",
    "SHAPED, GUIDED, 0",
    "PLAIN, GUIDED, 0",
    "VE, GUIDED, 0",
    "VE, DENOISING, 0.1",
    "VP, DENOISING, 0",
    "PLAIN, DENOISING, 2"
  })
  void theGradientOfTheLossMatchesFiniteDifferences(Noise noise, Objective objective, double c0) {
    Theory theory = theory(noise);
    Parameters parameters = new Parameters(true);
    ScoreNetwork network = network(noise).build(parameters);
    Loss loss = new Loss(objective, c0, true, process(noise), network);

    Example[] fields =
        IntStream.range(0, network.batch())
            .mapToObj(i -> Example.of(Spaces.of(theory).hot(Rng.of(1, "field", i))))
            .toArray(Example[]::new);
    double[] times =
        IntStream.range(0, network.batch()).mapToDouble(i -> (i + 0.5) / network.batch()).toArray();
    float[] weights = network(noise).weights();
    float[] gradient = new float[weights.length];
    loss.evaluate(fields, times, Rng.of(1, "noise", 0));
    loss.forceTerm(2);
    parameters.takeGradient(gradient);
    for (Parameters.Tensor tensor : parameters.tensors()) {
      GradientCheck.along(
          tensor,
          weights,
          gradient,
          moved -> {
            parameters.load(moved);
            return loss.evaluate(fields, times, Rng.of(1, "noise", 0)) + loss.forceTerm(2);
          });
    }
  }

  /** Each lane moves one value of the first field, so two batches give the whole Jacobian. */
  @ParameterizedTest
  @EnumSource(names = "HEAT_KERNEL", mode = EnumSource.Mode.EXCLUDE)
  void logQChangesByTheDeterminantOfTheMapOnTheFields(Noise noise) {
    Theory theory = theory(noise);
    NoiseProcess process = process(noise);
    Chart chart = process.chart();
    ScoreNetwork network = network(noise).build(new Parameters(false));
    RungeKutta.Equation flow =
        new ProbabilityFlow(process, network)
            .equation(Divergence.exact(network), i -> Rng.of(0, "unused", i));
    int size = theory.fieldSize();
    double h = theory.geometry().isCircle() ? 1e-3 : 1e-3 * process.priorWidth();
    TimeGrid grid = TimeGrid.of(process, Solver.RK4_GAUSS, 200);
    double[][] jacobian = new double[size][size];
    double[] logQ = new double[network.batch()];
    for (int sign = -1; sign <= 1; sign += 2) {
      List<double[]> starts = new ArrayList<>();
      for (int lane = 0; lane < network.batch(); lane++) {
        double[] field = Spaces.of(theory).hot(Rng.of(1, "start", 0));
        Sums.scale(theory.geometry().isCircle() ? 1 : process.priorWidth(), field, field);
        field[lane % size] += lane < size ? sign * h : 0;
        starts.add(field);
      }
      double[][] x = starts.stream().map(chart::startAt).toArray(double[][]::new);
      Arrays.fill(logQ, 0);
      RungeKutta.RK4.solve(flow, chart.space(), grid, x, logQ);
      for (int lane = 0; lane < size; lane++) {
        Sums.addScaled(sign / (2 * h), chart.decode(starts.get(lane), x[lane]), jacobian[lane]);
      }
    }
    double logDeterminant =
        Math.log(new LUDecomposition(new Array2DRowRealMatrix(jacobian)).getDeterminant());
    assertThat(Math.abs(logDeterminant)).isGreaterThan(0.05);
    assertThat(logQ[size]).isCloseTo(-logDeterminant, within(2e-3));
  }
}
