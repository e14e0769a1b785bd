package org.latdiff.diffusion.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.latdiff.Checks;
import org.latdiff.diffusion.internal.NoiseLevel;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * A narrow Gaussian, whose score is known at every time, through each solver of the reverse
 * process.
 */
class GaussianTest {
  private static final double WIDTH = 0.5;
  private static final int SITES = 512;
  private static final Theory THEORY = Phi4.of(Lattice.of(SITES), 0, 0);

  /** The output that makes the score −x / variance. */
  private static final class ExactScore implements ScoreNetwork {
    private final NoiseProcess process;
    private double slope;

    ExactScore(NoiseProcess process) {
      this.process = process;
    }

    @Override
    public int batch() {
      return 16;
    }

    @Override
    public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
      NoiseLevel now = process.at(times[0]);
      // Where the cosine's gain vanishes, so does the term that it multiplies.
      slope =
          now.gain() < 1e-9 ? 0 : (-1 / variance(now) - now.skip()) / now.gain() / now.inputScale();
      tangent(x, out);
    }

    @Override
    public void tangent(double[][] direction, double[][] out) {
      IntStream.range(0, out.length).forEach(i -> Sums.scale(slope, direction[i], out[i]));
    }

    @Override
    public void exactTrace(double[] out) {
      Arrays.fill(out, slope * SITES);
    }

    @Override
    public void backward(double[][] outGradient) {
      throw new UnsupportedOperationException();
    }
  }

  private static double variance(NoiseLevel now) {
    return Math.pow(WIDTH * now.signal(), 2) + now.noise() * now.noise();
  }

  private static NoiseProcess process(Noise noise) {
    return new NoiseProcess(
        noise,
        NoiseProcess.chart(noise, THEORY),
        NoiseProcess.usualStrength(noise, StandardView.VALUES),
        1,
        1);
  }

  private static ReverseProcess reverse(NoiseProcess process) {
    return new ReverseProcess(process, new ExactScore(process));
  }

  @ParameterizedTest
  @CsvSource({
    "VE, 0",
    "VE, 0.5",
    "VE, 1",
    "VE, 2",
    "VP, 0",
    "VP, 1",
    "VP, 2",
    "COSINE, 1",
    "COSINE, 3"
  })
  void theReverseSdeEndsAtTheDataForAnySigmaTilde(Noise noise, double sigmaTilde) {
    NoiseProcess process = process(noise);
    double[] values =
        reverse(process)
            .start(1, "test", 0)
            .diffuse(TimeGrid.even(1, 0, 4000).times(), sigmaTilde)
            .draws()
            .stream()
            .flatMapToDouble(draw -> Arrays.stream(Sums.widened(draw.field())))
            .map(x -> x / WIDTH)
            .toArray();
    // The steps and the prior each leave under 1% in the variance, whose error is 1.6%.
    Checks.assertAgrees(
        "variance",
        Estimate.of(Sums.dot(values, values) / values.length, Math.sqrt(2.0 / values.length)),
        1,
        0.02);
    Checks.assertAgrees(
        "within one width",
        Estimate.of(
            Arrays.stream(values).filter(x -> Math.abs(x) < 1).count() / (double) values.length,
            Math.sqrt(0.217 / values.length)),
        0.6827,
        0.006);
  }

  /** The exact flow scales the prior by the ratio of the two widths. */
  private static double errorInLogQ(NoiseProcess process, Solver integrator, int steps) {
    ReverseProcess reverse = reverse(process);
    double before = reverse.start(1, "test", 0).draws().get(0).logQ();
    double after =
        reverse
            .start(1, "test", 0)
            .flow(
                RungeKutta.of(integrator),
                TimeGrid.of(process, integrator, steps),
                reverse.divergence(0))
            .draws()
            .get(0)
            .logQ();
    return (after - before) / SITES + Math.log(WIDTH / Math.sqrt(variance(process.at(1))));
  }

  private static double errorInField(NoiseProcess process, RungeKutta solver, int steps) {
    double[][] x = new double[16][SITES];
    x[0][0] = Math.sqrt(variance(process.at(1)));
    solver.solve(
        new ProbabilityFlow(process, new ExactScore(process))
            .equation(Divergence.NONE, i -> Rng.of(0, "unused", i)),
        Spaces.of(THEORY),
        TimeGrid.even(1, 0, steps),
        x,
        new double[16]);
    return x[0][0] - WIDTH;
  }

  @ParameterizedTest
  @CsvSource({"VE, EULER", "VE, RK4", "VP, EULER", "VP, RK4"})
  void eachSolverHasItsOrder(Noise noise, Solver integrator) {
    NoiseProcess process = process(noise);
    double order = RungeKutta.of(integrator).order();
    assertThat(
            Math.log(errorInLogQ(process, integrator, 400) / errorInLogQ(process, integrator, 800))
                / Math.log(2))
        .isCloseTo(order, within(0.15));
    assertThat(
            Math.log(
                    errorInField(process, RungeKutta.of(integrator), 400)
                        / errorInField(process, RungeKutta.of(integrator), 800))
                / Math.log(2))
        .isCloseTo(order, within(0.15));
  }

  @ParameterizedTest
  @EnumSource(names = {"VE", "VP", "COSINE"})
  void gaussQuadratureConvergesFasterThanAnyOrder(Noise noise) {
    assertThat(errorInLogQ(process(noise), Solver.RK4_GAUSS, 48)).isCloseTo(0, within(1e-9));
  }
}
