package org.latdiff.network.internal.descent;

import org.latdiff.NumericalException;
import org.latdiff.util.internal.Text;

/**
 * Steps against the gradient of a loss. The rate rises briefly to its peak and then falls to zero,
 * unless it is constant.
 *
 * @param soap with an empty state for Adam alone
 */
public record GradientDescent(Loss loss, Adam adam, Soap soap, double peakRate, boolean constant)
    implements Descent.Stage {
  private static final double WARM_UP = 0.03;

  /** A sound loss is near 1. A shallow network can pass this and still never overflow. */
  private static final double BLOWN_UP = 1e15;

  /** What is minimised. */
  @FunctionalInterface
  public interface Loss {
    /** Returns its value on the batch of an update, and writes its gradient. */
    double evaluate(int update, float[] weights, float[] gradient);
  }

  @Override
  public int updates() {
    return adam.updates();
  }

  @Override
  public double update(double spent) {
    float[] gradient = new float[adam.values().length];
    double value = loss.evaluate(adam.updates(), adam.values(), gradient);
    soap.step(
        adam, gradient, peakRate * (constant ? 1 : Math.min(0.01 + spent / WARM_UP, 1 - spent)));
    float total = 0;
    for (float weight : adam.values()) {
      total += weight;
    }
    if (!Double.isFinite(value + total) || value > BLOWN_UP) {
      throw new NumericalException(
          Text.format(
              "training stopped at update %d because the loss or a weight turned NaN or blew up,"
                  + " and no model was made; give a `learning-rate` below %.3g",
              adam.updates(), peakRate));
    }
    return value;
  }
}
