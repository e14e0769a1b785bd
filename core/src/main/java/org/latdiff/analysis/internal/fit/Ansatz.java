package org.latdiff.analysis.internal.fit;

import java.util.Collections;
import java.util.List;

/**
 * A sum of exponentials, each with a mass and an amplitude to be fitted.
 *
 * @param alternating whether the whole sum has the factor (−1)^t
 * @param terms of which the first is a state, unless it is the only one
 */
public record Ansatz(Shape shape, boolean alternating, List<Term> terms) {
  /** The kinds of exponential. */
  public enum Term {
    STATE,
    /** A state with the factor (−1)^t. */
    OSCILLATING,
    /** exp(+m t), which comes from the far end of an open time. */
    RISING,
    /** A power of time in place of the mass. It is no state, but a rival to them all. */
    POWER
  }

  /** The number of plain states. */
  public int states() {
    return Collections.frequency(terms, Term.STATE);
  }

  /** The same without its last term. */
  Ansatz simpler() {
    return new Ansatz(shape, alternating, terms.subList(0, terms.size() - 1));
  }

  /** The time at which a term is about 1, so that nothing overflows. */
  int origin(int term, Window window) {
    return terms.get(term) == Term.RISING ? window.last() : window.first();
  }

  /** One term at a time. */
  double at(int term, double mass, int t, Window window) {
    int origin = origin(term, window);
    return sign(term, t)
        * switch (terms.get(term)) {
          case STATE, OSCILLATING -> shape.at(mass, t, origin);
          case RISING -> StrictMath.exp(mass * (t - origin));
          case POWER -> StrictMath.exp(-mass * logTime(t, window));
        };
  }

  /** Its derivative by the mass. */
  double slope(int term, double mass, int t, Window window) {
    int origin = origin(term, window);
    return switch (terms.get(term)) {
      case STATE, OSCILLATING -> sign(term, t) * shape.slope(mass, t, origin);
      case RISING -> (t - origin) * at(term, mass, t, window);
      case POWER -> -logTime(t, window) * at(term, mass, t, window);
    };
  }

  /** A power that is finite at t = 0 is one of t + 1. */
  private static double logTime(int t, Window window) {
    double shift = window.covariance().points().get(0).time() == 0 ? 1 : 0;
    return StrictMath.log((t + shift) / (window.first() + shift));
  }

  private int sign(int term, int t) {
    return t % 2 != 0 && alternating != (terms.get(term) == Term.OSCILLATING) ? -1 : 1;
  }
}
