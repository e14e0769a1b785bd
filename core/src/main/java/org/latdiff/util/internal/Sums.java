package org.latdiff.util.internal;

/** Sums over arrays, in a fixed order. */
public final class Sums {
  private Sums() {}

  /** Σ a, in four running sums so that no addition waits for the one before. */
  public static double total(double[] a) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i];
      s1 += a[i + 1];
      s2 += a[i + 2];
      s3 += a[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** Σ a / length. */
  public static double mean(double[] a) {
    return total(a) / a.length;
  }

  /** Σ a b. */
  public static double dot(double[] a, double[] b) {
    double s0 = 0;
    double s1 = 0;
    double s2 = 0;
    double s3 = 0;
    int i = 0;
    for (; i + 3 < a.length; i += 4) {
      s0 += a[i] * b[i];
      s1 += a[i + 1] * b[i + 1];
      s2 += a[i + 2] * b[i + 2];
      s3 += a[i + 3] * b[i + 3];
    }
    for (; i < a.length; i++) {
      s0 += a[i] * b[i];
    }
    return (s0 + s1) + (s2 + s3);
  }

  /** The sample standard deviation. */
  public static double spread(double[] a) {
    double[] deviations = a.clone();
    centre(deviations);
    return Math.sqrt(dot(deviations, deviations) / (a.length - 1));
  }

  /** Subtracts the mean from each entry. */
  public static void centre(double[] a) {
    double mean = mean(a);
    for (int i = 0; i < a.length; i++) {
      a[i] -= mean;
    }
  }

  /** y += factor x. */
  public static void addScaled(double factor, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] += factor * x[i];
    }
  }

  /** y = factor x. */
  public static void scale(double factor, double[] x, double[] y) {
    for (int i = 0; i < y.length; i++) {
      y[i] = factor * x[i];
    }
  }

  /** Stored values in double precision. */
  public static double[] widened(float[] stored) {
    double[] wide = new double[stored.length];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = stored[i];
    }
    return wide;
  }

  /** Values in single precision. */
  public static float[] narrowed(double[] values) {
    float[] narrow = new float[values.length];
    for (int i = 0; i < narrow.length; i++) {
      narrow[i] = (float) values[i];
    }
    return narrow;
  }
}
