package org.latdiff.analysis.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.latdiff.stats.Estimate;

/**
 * What one pass over an ensemble found.
 *
 * @param size the number of fields
 * @param estimates by the name of the observable, in order
 * @param weights the quality of the weights, if there are any
 */
public record Summary(
    int size,
    Map<String, Estimate> estimates,
    Optional<WeightQuality> weights,
    List<String> warnings) {

  /** τ_int of the slowest observable; NaN if none has one. */
  public double largestTauInt() {
    return estimates.values().stream()
        .flatMapToDouble(estimate -> estimate.tauInt().stream())
        .max()
        .orElse(Double.NaN);
  }

  /** One of the estimates. */
  public Estimate estimate(String name) {
    return Objects.requireNonNull(estimates.get(name), name);
  }
}
