package org.latdiff.settings;

import java.util.List;
import org.latdiff.BadInputException;

/**
 * The settings of fitting a correlator. What is left out is found from the data, or averaged over.
 */
public final class FitSettings {
  /**
   * One of an ensemble's correlators, or what the names of some columns of a history begin with.
   */
  public static final Setting<String> CORRELATOR =
      Setting.text("correlator", "The correlator to fit (default: the first).");

  /** The first and the last time of the fit, written as {@code 9:18}. */
  public static final Setting<String> TIMES =
      Setting.text("times", "FIRST:LAST, both included (default: an average over ranges).")
          .checked((name, text) -> requireRange(text));

  /** The number of states. */
  public static final Setting<Integer> STATES =
      Setting.whole("states", 1, 3, "States to fit, 1 to 3 (default: an average over them).");

  /** Whether χ² ignores the correlations between times. Errors and the p-value never do. */
  public static final Setting<Boolean> UNCORRELATED =
      Setting.flag("uncorrelated", "Weigh each time by its own error alone.");

  /** How the correlator ends. */
  public static final Setting<Boundary> BOUNDARY =
      Setting.choice(
          "boundary",
          Boundary.class,
          "periodic, antiperiodic or open (default: as the data show).");

  /** The extent of time, of which the data may hold only a part. */
  public static final Setting<Integer> PERIOD =
      Setting.whole(
          "period", 2, 1 << 20, "The extent T of a periodic time (default: as the data show).");

  /** Whether to add a state whose sign alternates, as staggered fermions have. */
  public static final Setting<Boolean> OSCILLATING =
      Setting.flag("oscillating", "Add a state whose sign alternates in time.");

  static final List<Setting<?>> ALL =
      List.of(CORRELATOR, TIMES, STATES, UNCORRELATED, BOUNDARY, PERIOD, OSCILLATING);

  private FitSettings() {}

  private static void requireRange(String text) {
    String[] ends = text.split(":", -1);
    if (!text.matches("\\d{1,9}:\\d{1,9}")
        || Integer.parseInt(ends[0]) >= Integer.parseInt(ends[1])) {
      throw new BadInputException(
          "cannot read `times` " + text + "; give a first time and a later one, as in 4:12");
    }
  }

  /** What one state of mass m and amplitude 1 adds to a correlator. */
  public enum Boundary {
    /** exp(−m t) + exp(−m (T − t)). */
    PERIODIC,
    /** exp(−m t) − exp(−m (T − t)). */
    ANTIPERIODIC,
    /** exp(−m t). */
    OPEN
  }
}
