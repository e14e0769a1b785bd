package org.latdiff;

/** A computation stopped because it produced a NaN or an infinity. The message says what to try. */
public final class NumericalException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** A failure with the given line. */
  public NumericalException(String message) {
    super(message);
  }
}
