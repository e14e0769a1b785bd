package org.latdiff;

/**
 * A refusal of something the user gave. Its message is one line: the cause, then the way out. A
 * setting that it advises stands in backticks, so that a program can give it its own name.
 */
public final class BadInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  /** A refusal with the given line. */
  public BadInputException(String message) {
    super(message);
  }

  /** A refusal that a lower-level failure led to. */
  public BadInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
