package org.latdiff.analysis.internal;

import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;

/** A measurement as it was before variates were added, in a table that also has improved ones. */
record Plain(Measurement measurement) implements Measurement {
  @Override
  public double of(Theory theory, double[] field) {
    return measurement.of(theory, field);
  }
}
