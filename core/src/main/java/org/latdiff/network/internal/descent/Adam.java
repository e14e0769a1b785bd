package org.latdiff.network.internal.descent;

/** Kingma and Ba's optimiser. Its arrays are the whole state of training, and may be saved. */
public final class Adam {
  private static final float MOMENTUM = 0.9f;
  private static final float MEMORY = 0.99f;
  private static final float FLOOR = 1e-9f;

  private final float[] values;
  private final float[] means;
  private final float[] squares;
  private int updates;

  /** Goes on from a saved state, and works in these arrays. */
  public Adam(float[] values, float[] means, float[] squares, int updates) {
    this.values = values;
    this.means = means;
    this.squares = squares;
    this.updates = updates;
  }

  /** Starts from a copy of these values. */
  public static Adam from(float[] values) {
    return new Adam(values.clone(), new float[values.length], new float[values.length], 0);
  }

  /** Counts a step, and replaces the gradient by the change that it would make. */
  void descent(float[] gradient, double rate) {
    updates++;
    double unbiased =
        Math.sqrt(1 - StrictMath.pow(MEMORY, updates)) / (1 - StrictMath.pow(MOMENTUM, updates));
    float step = (float) (rate * unbiased);
    for (int i = 0; i < values.length; i++) {
      means[i] += (1 - MOMENTUM) * (gradient[i] - means[i]);
      squares[i] += (1 - MEMORY) * (gradient[i] * gradient[i] - squares[i]);
    }
    for (int i = 0; i < values.length; i++) {
      gradient[i] = -(step * means[i] / ((float) Math.sqrt(squares[i]) + FLOOR));
    }
  }

  /** The parameters. */
  public float[] values() {
    return values;
  }

  /** The running mean of the gradient. */
  public float[] means() {
    return means;
  }

  /** The running mean of its square. */
  public float[] squares() {
    return squares;
  }

  /** The steps taken. */
  public int updates() {
    return updates;
  }
}
