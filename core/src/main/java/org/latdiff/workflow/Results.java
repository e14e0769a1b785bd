package org.latdiff.workflow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.latdiff.Warning;
import org.latdiff.stats.Estimate;

/** What a step found. latdiff makes these; do not implement the interface. */
public interface Results {
  /** The estimates by name, in order. Each step says what their names are. */
  Map<String, Estimate> estimates();

  /** For weighted draws, the effective sample size as a fraction of their number. */
  OptionalDouble ess();

  /** For weighted draws, log Z. */
  Optional<Estimate> logZ();

  /** The warnings. Read them before quoting a number. */
  List<Warning> checks();

  /** Whether no warning casts doubt on the numbers. */
  default boolean trusted() {
    return Warning.trusted(checks());
  }

  /** The tables that the command line prints, without the warnings. */
  String text();

  /** The JSON that the command line prints. */
  String json();
}
