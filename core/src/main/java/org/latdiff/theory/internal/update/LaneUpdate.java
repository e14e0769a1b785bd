package org.latdiff.theory.internal.update;

import java.util.Map;
import org.latdiff.kernel.internal.ChainKernel;
import org.latdiff.util.internal.Rng;

/**
 * Local updates of several chains at once, one in each lane of a vector. It holds their fields, in
 * single precision. What becomes of a field depends on its own random stream alone, and neither on
 * its lane nor on the others.
 */
public interface LaneUpdate {
  /** What tables and files call it. */
  String NAME = "local updates";

  /** The most chains that it holds. */
  int LANES = 16;

  /** The sweeps of one update, which then does about as much as a trajectory of HMC. */
  Pace PACE = new Pace.Sweeps(16);

  /** Its pace before any tuning. */
  default Pace firstPace() {
    return PACE;
  }

  /**
   * Whether a lane does just what the theory's {@link Update} does. It then mixes as fast, and the
   * tuner need not try both.
   */
  default boolean isTwin() {
    return false;
  }

  /** Replaces the random stream of a lane by one that begins from this. */
  void seed(int lane, Rng random);

  /** The same among the streams of a {@link ChainKernel}. */
  static void seed(int[] streams, int lane, Rng random) {
    for (int word = 0; word < ChainKernel.WORDS; word++) {
      streams[word * LANES + lane] = random.word();
    }
  }

  /** Replaces the field of a lane. */
  void set(int lane, double[] field);

  /** Copies it out. */
  void get(int lane, double[] field);

  /** Takes the first so many lanes through so many sweeps. */
  void sweep(int lanes, int sweeps);

  /** One that can serve thermodynamic integration without a field leaving its lane. */
  interface Measuring extends LaneUpdate {
    /**
     * A row for each lane: the slope of the action as the couplings change at these rates, and then
     * a few control variates, each of mean zero.
     */
    double[][] slopeAndVariates(Map<String, Double> rates);
  }
}
