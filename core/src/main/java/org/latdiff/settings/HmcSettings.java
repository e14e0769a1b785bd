package org.latdiff.settings;

import java.util.List;
import org.latdiff.util.internal.Require;

/** The settings of hybrid Monte Carlo. A pilot run tunes whatever is left out. */
public final class HmcSettings {
  /** The number of fields to keep. */
  public static final Setting<Integer> N =
      Setting.count("n", "Fields to keep (default: 16384).").usually(16_384);

  /** Whether to leave out the moves between sectors. */
  public static final Setting<Boolean> PLAIN =
      Setting.flag("plain", "HMC alone, without moves between sectors.");

  /** Leapfrog steps in a trajectory. */
  public static final Setting<Integer> STEPS =
      Setting.whole(
          "steps",
          1,
          100_000,
          "Leapfrog steps (default: for a trajectory of length 1, or less with fermions).");

  /** The leapfrog step, which is then used as it is. */
  public static final Setting<Double> STEP_SIZE =
      Setting.real("step-size", "Leapfrog step (default: tuned to accept 80%).")
          .checked(Require::positive);

  /** The number of independent chains. */
  public static final Setting<Integer> CHAINS =
      Setting.whole("chains", 1, 1_000_000, "Independent chains (default: one for 512 fields).");

  /** Trajectories discarded at the start of each chain. */
  public static final Setting<Integer> THERMALISATION =
      Setting.whole(
          "thermalisation",
          0,
          Integer.MAX_VALUE,
          "Trajectories each chain discards (default: measured).");

  /** Trajectories between kept fields. */
  public static final Setting<Integer> THINNING =
      Setting.count("thinning", "Trajectories between kept fields (default: 2 tau_int).");

  /** All of the above. */
  public static final List<Setting<?>> ALL =
      List.of(N, PLAIN, STEPS, STEP_SIZE, CHAINS, THERMALISATION, THINNING);

  private HmcSettings() {}
}
