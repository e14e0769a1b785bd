package org.latdiff.internal.util;

/** Sums over arrays, in a fixed order. */
public final class Sums {
  private Sums() {}

  /** Σ a. */
  public static double total(double[] a) {
    double sum = 0;
    for (double value : a) {
      sum += value;
    }
    return sum;
  }

  /** Σ a / length. */
  public static double mean(double[] a) {
    return total(a) / a.length;
  }

  /** Σ a b. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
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
}
