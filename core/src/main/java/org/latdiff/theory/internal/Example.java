package org.latdiff.theory.internal;

import java.util.Optional;
import org.latdiff.theory.Theory;

/**
 * A field to learn from.
 *
 * @param keptForce what came with it, if its theory cannot work the force out
 */
@SuppressWarnings("ArrayRecordComponent")
public record Example(double[] field, Optional<double[]> keptForce) {
  /** A field whose force its theory gives. */
  public static Example of(double[] field) {
    return new Example(field, Optional.empty());
  }

  /** Writes its force. */
  public void force(Theory theory, double[] out) {
    keptForce.ifPresentOrElse(
        kept -> System.arraycopy(kept, 0, out, 0, out.length), () -> theory.force(field, out));
  }
}
