package org.latdiff.theory.internal.update;

import org.latdiff.util.internal.Rng;

/** One step of a Markov chain. It may hold scratch space, so each chain has its own. */
public interface Update {
  /** The record of one step: the probability that its proposal had to pass. */
  record Outcome(double acceptance) {}

  /** What tables and files call it. */
  String name();

  /** Its pace before any tuning. It takes only paces of this kind. */
  Pace firstPace();

  /** Replaces the field by the next, which depends on nothing but these arguments. */
  Outcome apply(double[] field, Pace pace, Rng random);
}
