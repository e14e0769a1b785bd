package org.latdiff.analysis.internal.curves;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.stats.internal.NoisyCurve;

class SmoothCurveTest {
  /** f(x − 0.01 a) (1 + 0.02 b) on a grid from 0 to 1, where a and b are the sources of noise. */
  private static SmoothCurve of(int steps, DoubleUnaryOperator f) {
    double[] x = IntStream.rangeClosed(0, steps).mapToDouble(i -> (double) i / steps).toArray();
    return new SmoothCurve(
        x,
        Arrays.stream(x)
            .mapToObj(
                at -> {
                  double slope = (f.applyAsDouble(at + 1e-6) - f.applyAsDouble(at - 1e-6)) / 2e-6;
                  double value = f.applyAsDouble(at);
                  return new Fluctuating(value, new double[] {-0.01 * slope, 0.02 * value});
                })
            .toList());
  }

  @Test
  void aPeakMovesWithOneSourceAndRisesWithTheOther() {
    NoisyCurve.Peak peak = of(24, x -> 3 / (1 + 16 * (x - 0.43) * (x - 0.43))).peak().orElseThrow();
    assertThat(peak.position().value()).isCloseTo(0.43, within(1e-4));
    assertThat(peak.position().error()).isCloseTo(0.01, within(1e-4));
    assertThat(peak.height().value()).isCloseTo(3, within(1e-4));
    assertThat(peak.height().error()).isCloseTo(0.06, within(1e-3));
    assertThat(of(24, x -> x).peak()).isEmpty();
  }

  @Test
  void curvesOnDifferentGridsCross() {
    SmoothCurve steep = of(17, x -> StrictMath.tanh(3 * (x - 0.6)));
    Estimate where = of(10, x -> StrictMath.sin(x - 0.6)).crossing(steep).orElseThrow();
    assertThat(where.value()).isCloseTo(0.6, within(1e-4));
    assertThat(where.error()).isCloseTo(0.01 * Math.sqrt(1 + 9) / (3 - 1), within(1e-4));
    assertThat(of(10, x -> 2 + x).crossing(steep)).isEmpty();
  }
}
