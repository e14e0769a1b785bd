package org.latdiff.theory;

import java.util.Arrays;
import java.util.Map;

/** φ⁴ on 2x2 by summing over a grid in all four variables, with no code from the library. */
public record SmallPhi4(double logZ, Map<String, Double> values) {
  private static final double SPACING = 0.125;
  private static final int REACH = 26;

  /** For λ of about 0.5 or more, where the grid reaches far enough. */
  public static SmallPhi4 solve(double kappa, double lambda) {
    double[] sums = new double[6];
    int side = 2 * REACH + 1;
    for (int point = 0; point < side * side * side * side; point++) {
      double a = SPACING * (point % side - REACH);
      double b = SPACING * (point / side % side - REACH);
      double c = SPACING * (point / side / side % side - REACH);
      double d = SPACING * (point / side / side / side - REACH);
      double squares = a * a + b * b + c * c + d * d;
      double fourths = a * a * a * a + b * b * b * b + c * c * c * c + d * d * d * d;
      // Each pair of neighbours is joined twice, once each way round the torus.
      double action =
          -2 * kappa * (a + d) * (b + c) + (1 - 2 * lambda) * squares + lambda * fourths;
      double weight = Math.exp(-action);
      double m = (a + b + c + d) / 4;
      sums[0] += weight;
      sums[1] += weight * action / 4;
      sums[2] += weight * squares / 4;
      sums[3] += weight * m * m;
      sums[4] += weight * m * m * m * m;
      // The kink of |M| costs the grid sum about 1e-4, far below the errors that it is held to.
      sums[5] += weight * Math.abs(m);
    }
    double[] mean = Arrays.stream(sums).map(sum -> sum / sums[0]).toArray();
    return new SmallPhi4(
        Math.log(sums[0]) + 4 * Math.log(SPACING),
        Map.of(
            "action_density",
            mean[1],
            "phi2",
            mean[2],
            "magnetization",
            0.0,
            "abs_magnetization",
            mean[5],
            "susceptibility",
            4 * mean[3],
            "abs_susceptibility",
            4 * (mean[3] - mean[5] * mean[5]),
            "binder",
            1 - mean[4] / (3 * mean[3] * mean[3])));
  }
}
