package org.latdiff.theory;

/** A number read off one field. Its expectation value is a primary observable. */
@FunctionalInterface
public interface Measurement {
  /** The value on a field of this theory. The field must be left as it is. */
  double of(Theory theory, double[] field);
}
