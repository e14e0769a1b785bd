package org.latdiff.diffusion.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.RealSites;

class RungeKuttaTest {
  /** dx/dt = −2t x², solved by x = 1 / (t² + ½), along which d log q/dt = 4t x. */
  private static final RungeKutta.Equation RICCATI =
      (t, x, velocity, logDensityRate) -> {
        velocity[0][0] = -2 * t * x[0][0] * x[0][0];
        if (logDensityRate != null) {
          logDensityRate[0] = 4 * t * x[0][0];
        }
      };

  private static double[] errors(RungeKutta solver, TimeGrid grid) {
    double[][] x = {{1 / 1.5}};
    double[] logQ = {0};
    solver.solve(RICCATI, new RealSites(Lattice.of()), grid, x, logQ);
    return new double[] {x[0][0] - 2, logQ[0] + 2 * Math.log(3)};
  }

  @ParameterizedTest
  @EnumSource(RungeKutta.class)
  void halvingTheStepShowsTheOrder(RungeKutta solver) {
    double[] coarse = errors(solver, TimeGrid.even(1, 0, 256));
    double[] fine = errors(solver, TimeGrid.even(1, 0, 512));
    for (int i = 0; i < 2; i++) {
      assertThat(Math.log(coarse[i] / fine[i]) / Math.log(2))
          .isCloseTo(solver.order(), within(0.1));
    }
  }

  @Test
  void quadratureAtGaussNodesKeepsTheFourthOrder() {
    double[] coarse = errors(RungeKutta.RK4, TimeGrid.gauss(100).crowded(0.3));
    double[] fine = errors(RungeKutta.RK4, TimeGrid.gauss(200).crowded(0.3));
    for (int i = 0; i < 2; i++) {
      assertThat(Math.log(coarse[i] / fine[i]) / Math.log(2)).isCloseTo(4, within(0.15));
    }
  }
}
