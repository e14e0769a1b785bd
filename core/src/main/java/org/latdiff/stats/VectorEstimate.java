package org.latdiff.stats;

import java.util.Arrays;
import java.util.List;

/** Estimates that come from the same fields, such as a correlator's, with their covariance. */
public final class VectorEstimate {
  private final List<Estimate> entries;
  private final double[][] correlations;

  private VectorEstimate(List<Estimate> entries, double[][] correlations) {
    this.entries = entries;
    this.correlations = correlations;
  }

  /** From its entries, and the square matrix of their correlation coefficients. */
  public static VectorEstimate of(List<Estimate> entries, double[][] correlations) {
    if (correlations.length != entries.size()
        || Arrays.stream(correlations).anyMatch(row -> row.length != entries.size())) {
      throw new IllegalArgumentException("the correlations need a row and a column for each entry");
    }
    return new VectorEstimate(
        List.copyOf(entries),
        Arrays.stream(correlations).map(double[]::clone).toArray(double[][]::new));
  }

  /** Each entry with its own error, in order. */
  public List<Estimate> entries() {
    return entries;
  }

  /**
   * The covariance of two entries: their errors times their correlation. Along a chain that is the
   * correlation on one field, as in pyerrors, which keeps the matrix from turning negative. It is
   * NaN if either has no error.
   */
  public double covariance(int i, int j) {
    return entries.get(i).error() * entries.get(j).error() * correlations[i][j];
  }

  @Override
  public String toString() {
    return entries.toString();
  }
}
