package org.latdiff.util.internal;

/**
 * Trigonometry on whole arrays, in branch-free loops that the compiler vectorises. It is several
 * times faster than {@code Math.sin}, good to 1e-14, and the same on every machine.
 */
public final class Angles {
  private static final double TURN = 2 * Math.PI;

  private Angles() {}

  /** Brings each angle into [−π, π]. */
  public static void wrap(double[] angles) {
    for (int i = 0; i < angles.length; i++) {
      angles[i] -= TURN * Math.rint(angles[i] * (1 / TURN));
    }
  }

  /** The sine of each angle; may work in place. */
  public static void sines(double[] angles, double[] out) {
    shiftedSines(angles, 0, out);
  }

  /** The cosine of each angle; may work in place. */
  public static void cosines(double[] angles, double[] out) {
    shiftedSines(angles, Math.PI / 2, out);
  }

  /** Σ cos; overwrites the angles. */
  public static double sumOfCosines(double[] angles) {
    shiftedSines(angles, Math.PI / 2, angles);
    return Sums.total(angles);
  }

  /** Three short loops, as the compiler leaves a long one scalar. */
  private static void shiftedSines(double[] angles, double shift, double[] out) {
    for (int i = 0; i < out.length; i++) {
      double angle = angles[i] + shift;
      out[i] = (angle - TURN * Math.rint(angle * (1 / TURN))) * (1.0 / 9);
    }
    // Taylor's series for the sine of a ninth of the angle, at most 0.35.
    for (int i = 0; i < out.length; i++) {
      double r = out[i];
      double r2 = r * r;
      double tail = 1.0 / 362_880 + r2 * (-1.0 / 39_916_800);
      out[i] = r * (1 + r2 * (-1.0 / 6 + r2 * (1.0 / 120 + r2 * (-1.0 / 5_040 + r2 * tail))));
    }
    // sin 3a = sin a (3 − 4 sin² a), twice.
    for (int i = 0; i < out.length; i++) {
      double third = out[i] * (3 - 4 * out[i] * out[i]);
      out[i] = third * (3 - 4 * third * third);
    }
  }

  /** The cosine and then the sine of each angle. */
  public static double[] phases(double[] angles) {
    double[] phases = new double[2 * angles.length];
    for (int i = 0; i < angles.length; i++) {
      phases[2 * i] = angles[i] + Math.PI / 2;
      phases[2 * i + 1] = angles[i];
    }
    sines(phases, phases);
    return phases;
  }
}
