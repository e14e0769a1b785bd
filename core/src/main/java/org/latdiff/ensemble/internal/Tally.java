package org.latdiff.ensemble.internal;

import java.util.Map;

/**
 * How far a job has come.
 *
 * @param parts every part below this is done
 * @param next for each later part that has begun, the index of its next field
 */
public record Tally(int parts, Map<Integer, Integer> next) {
  /** Nothing done. */
  public static final Tally NONE = new Tally(0, Map.of());
}
