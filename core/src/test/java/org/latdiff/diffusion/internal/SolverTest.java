package org.latdiff.diffusion.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SolverTest {
  /** dx/dt = −2t x², solved by x = 1 / (t² + ½), along which d log q/dt = 4t x. */
  private static final Solver.Equation RICCATI =
      (t, x, velocity, logDensityRate) -> {
        velocity[0][0] = -2 * t * x[0][0] * x[0][0];
        logDensityRate[0] = 4 * t * x[0][0];
      };

  private static double[] errors(Solver solver, int steps) {
    double[][] x = {{1 / 1.5}};
    double[] logQ = {0};
    double[] times =
        IntStream.rangeClosed(0, steps).mapToDouble(n -> 1 - (double) n / steps).toArray();
    solver.solve(RICCATI, times, x, logQ);
    return new double[] {x[0][0] - 2, logQ[0] + 2 * Math.log(3)};
  }

  @ParameterizedTest
  @EnumSource(Solver.class)
  void halvingTheStepShowsTheOrder(Solver solver) {
    double[] coarse = errors(solver, 64);
    double[] fine = errors(solver, 128);
    for (int i = 0; i < 2; i++) {
      assertThat(Math.log(coarse[i] / fine[i]) / Math.log(2))
          .isCloseTo(solver.order(), within(0.1));
    }
  }
}
