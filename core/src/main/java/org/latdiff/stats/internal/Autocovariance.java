package org.latdiff.stats.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.latdiff.util.internal.Sums;

/**
 * Γ(t) of a series in replicas, each centred on its own mean. A NaN is a gap, and joins no pair.
 */
public final class Autocovariance {
  private final LagProducts products;
  private final @Nullable LagProducts pairs;
  private final int[] lengths;

  /** Takes a copy of the replicas. */
  public Autocovariance(List<double[]> replicas) {
    List<double[]> deviations = new ArrayList<>();
    boolean gaps = false;
    for (double[] replica : replicas) {
      double[] present = withoutGaps(replica);
      double mean = Sums.mean(present);
      gaps |= present.length < replica.length;
      double[] centred = new double[replica.length];
      Arrays.setAll(centred, i -> Double.isNaN(replica[i]) ? 0 : replica[i] - mean);
      deviations.add(centred);
    }
    this.products = new LagProducts(deviations);
    this.pairs =
        gaps ? new LagProducts(replicas.stream().map(Autocovariance::presence).toList()) : null;
    this.lengths = replicas.stream().mapToInt(replica -> replica.length).toArray();
  }

  private static double[] presence(double[] replica) {
    return Arrays.stream(replica).map(value -> Double.isNaN(value) ? 0 : 1).toArray();
  }

  static double[] withoutGaps(double[] replica) {
    return Double.isNaN(Sums.total(replica))
        ? Arrays.stream(replica).filter(value -> !Double.isNaN(value)).toArray()
        : replica;
  }

  /** The mean of δ_i δ_(i+lag) over all pairs within a replica; 0 if there is none. */
  public double at(int lag) {
    double count =
        pairs != null
            ? Math.rint(pairs.at(lag))
            : Arrays.stream(lengths).mapToDouble(length -> Math.max(0, length - lag)).sum();
    return count < 1 ? 0 : products.at(lag) / count;
  }

  boolean hasGaps() {
    return pairs != null;
  }

  /** The places in the longest replica, gaps included. */
  int longest() {
    return Arrays.stream(lengths).max().orElse(0);
  }
}
