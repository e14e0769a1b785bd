package org.latdiff.analysis.internal;

import java.util.Optional;
import org.latdiff.stats.Estimate;

/**
 * How well a chain serves other couplings than its own.
 *
 * @param ess the share of its fields that still count
 * @param logZChange log Z there, less that at the chain's own couplings
 * @param logZ known only if the chain's own is known exactly
 */
public record ChainShift(double ess, Estimate logZChange, Optional<Estimate> logZ) {
  /** The name of that change in results and files. */
  public static final String NAME = "log_z_change";
}
