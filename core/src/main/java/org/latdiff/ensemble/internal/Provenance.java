package org.latdiff.ensemble.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * How an ensemble was made, as far as it bears on its analysis or on making it again.
 *
 * @param method what kind of fields these are
 * @param replicas the lengths of the chains; empty for independent draws
 * @param solverError for draws from the flow, the effect of halving the solver's step
 * @param details tuned and measured figures, for the reader
 * @param warnings doubts that arose in the making, which every analysis repeats
 */
public record Provenance(
    Method method,
    long seed,
    List<Integer> replicas,
    Optional<SolverError> solverError,
    Map<String, Object> details,
    List<String> warnings) {

  /** The detail that holds the standard deviation which a Hutchinson trace adds to log w. */
  public static final String TRACE_NOISE = "trace_noise";

  /** The detail that holds the number of network evaluations for one draw. */
  public static final String EVALUATIONS = "evaluations";

  /** One of the details as a number; NaN if there is none. */
  public double figure(String name) {
    return details.get(name) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** What kind of fields an ensemble holds. */
  public enum Method {
    /** Markov chains of hybrid Monte Carlo. */
    HMC,
    /** Markov chains that another program made. */
    IMPORTED,
    /** Independent draws from the probability-flow ODE, with log q. */
    FLOW,
    /** Independent draws from the reverse SDE, which nothing can correct. */
    SDE,
    /** The chain that independence Metropolis made of draws from the flow. */
    METROPOLIS;

    /** Whether the fields come with log q. */
    public boolean isWeighted() {
      return this == FLOW;
    }

    /** Whether each field depends on the one before. */
    public boolean isChain() {
      return this == HMC || this == IMPORTED || this == METROPOLIS;
    }
  }
}
