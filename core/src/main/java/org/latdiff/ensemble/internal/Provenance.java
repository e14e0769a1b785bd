package org.latdiff.ensemble.internal;

import java.util.List;
import org.latdiff.Warning;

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
