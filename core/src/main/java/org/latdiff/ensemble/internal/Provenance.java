package org.latdiff.ensemble.internal;

import java.util.List;
import java.util.Map;
import org.latdiff.Warning;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;

/**
 * How an ensemble was made, as far as it bears on its analysis or on making it again.
 *
 * @param replicas the lengths of the chains; empty for independent draws
 * @param warnings doubts that arose in the making, which every analysis repeats
 */
public record Provenance(Plan plan, long seed, List<Integer> replicas, List<Warning> warnings) {
  /** All that was settled before the first field was made. Plans are values. */
  public interface Plan {
    /** What tables and legends call such fields. */
    String label();

    /** Whether the fields come with log q. */
    default boolean isWeighted() {
      return false;
    }

    /** What a pilot run found for the observables on which its chains agreed, by their names. */
    default Map<String, Mean> pilotMeans() {
      return Map.of();
    }

    /** Whether the user left out the theory's moves between sectors. */
    default boolean isPlain(Theory theory) {
      return false;
    }
  }

  /** The mean of as much as so many independent values, each with this standard deviation. */
  public record Mean(double value, double spread, double independent) {
    /** From the estimate along so many fields of chains. Frozen ones have no spread. */
    public static Mean of(Estimate estimate, int fields) {
      double independent = fields / (2 * estimate.tauInt().orElse(0.5));
      double spread = estimate.error() * Math.sqrt(independent);
      return new Mean(estimate.value(), Double.isNaN(spread) ? 0 : spread, independent);
    }
  }

  /** Chains that another program made, whose values were multiplied by a factor. */
  public record Imported(double fieldFactor, String fieldsDigest) implements Plan {
    @Override
    public String label() {
      return "imported";
    }
  }

  /** The chain that independence Metropolis made of draws from the flow. */
  public record Resampled(double acceptance) implements Plan {
    @Override
    public String label() {
      return "Metropolis chain";
    }
  }

  /** Whether each field depends on the one before. */
  public boolean isChain() {
    return !replicas.isEmpty();
  }
}
