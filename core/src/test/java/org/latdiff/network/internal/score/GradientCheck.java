package org.latdiff.network.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.latdiff.Checks;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** Holds a gradient to central differences in single precision. */
public final class GradientCheck {
  private GradientCheck() {}

  /**
   * Along a direction within one tensor: half its own gradient, so that the change stands well
   * above rounding, and half random, so that an entry wrongly left at zero shows.
   */
  public static void along(
      Parameters.Tensor tensor,
      float[] weights,
      float[] gradient,
      ToDoubleFunction<float[]> objective) {
    along(tensor, weights, gradient, objective, 3e-3);
  }

  /** The same for a gradient that is itself right only to this share of its norm. */
  static void along(
      Parameters.Tensor tensor,
      float[] weights,
      float[] gradient,
      ToDoubleFunction<float[]> objective,
      double tolerance) {
    double[] part =
        Sums.widened(
            Arrays.copyOfRange(gradient, tensor.offset(), tensor.offset() + tensor.size()));
    double norm = Math.sqrt(Sums.dot(part, part));
    assertThat(norm).as(tensor.name()).isPositive();
    double[] direction = Checks.gaussians(part.length, Rng.of(1, tensor.name(), 0));
    Sums.scale(1 / Math.sqrt(part.length), direction, direction);
    Sums.addScaled(1 / norm, part, direction);
    DoubleUnaryOperator at =
        step -> {
          float[] moved = weights.clone();
          for (int i = 0; i < part.length; i++) {
            moved[tensor.offset() + i] += (float) (step * direction[i]);
          }
          return objective.applyAsDouble(moved);
        };
    // Rounding forbids a small step, so the stencil is of fourth order.
    double h = 4e-3;
    double difference =
        (8 * (at.applyAsDouble(h) - at.applyAsDouble(-h))
                - (at.applyAsDouble(2 * h) - at.applyAsDouble(-2 * h)))
            / (12 * h);
    assertThat(Sums.dot(part, direction))
        .as(tensor.name())
        .isCloseTo(difference, within(tolerance * norm));
  }
}
