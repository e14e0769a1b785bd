package org.latdiff.ensemble.internal;

import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;

/** A measurement as it was before variates were added, in a table that also has improved ones. */
public record Plain(Measurement measurement) implements Measurement {
  /** What a column measures, whether it is plain or improved. */
  public static Measurement behind(Measurement column) {
    return column instanceof Plain plain ? plain.measurement : column;
  }

  @Override
  public double of(Theory theory, double[] field) {
    return measurement.of(theory, field);
  }
}
