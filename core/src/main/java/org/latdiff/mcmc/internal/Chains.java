package org.latdiff.mcmc.internal;

import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;

/** Independent Markov chains that advance together. None depends on which others are with it. */
public interface Chains {
  /** Their number. */
  int count();

  /** The current field of one, which any later call may overwrite. */
  double[] field(int chain);

  /** Lets one go on from a stored field. */
  void restart(int chain, float[] stored, Rng stream);

  /** Makes so many updates, each with its moves, and returns the sum of their acceptances. */
  double advance(Pace pace, int updates);

  /** Gets away from the start, and returns the pace to go on with. No such field may be kept. */
  Pace warmUp(Pace first, int updates);

  /** The pace before any tuning. */
  Pace firstPace();
}
