package org.latdiff.util.internal;

import java.util.Collection;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;

/** Checks of settings, with refusals that name them. */
public final class Require {
  private Require() {}

  /** Returns the value if it lies in the closed range. */
  public static int inRange(String name, int value, int least, int most) {
    if (value < least || value > most) {
      String range = most == Integer.MAX_VALUE ? least + " or more" : least + " to " + most;
      throw new BadInputException(name + " is " + value + "; give " + range);
    }
    return value;
  }

  /** Returns the value if it is at least 1. */
  public static int positive(String name, int value) {
    return inRange(name, value, 1, Integer.MAX_VALUE);
  }

  /** Returns the value if it is finite and above 0. */
  public static double positive(String name, double value) {
    if (finite(name, value) <= 0) {
      throw new BadInputException(name + " is " + value + "; give a number above 0");
    }
    return value;
  }

  /** Returns the value if it is finite and at least 0. */
  public static double notNegative(String name, double value) {
    if (finite(name, value) < 0) {
      throw new BadInputException(name + " is " + value + "; give 0 or more");
    }
    return value;
  }

  /** Refuses a setting that was given where it would have no effect. */
  public static void absentUnless(
      boolean applies, @Nullable Object value, String name, String owner) {
    if (value != null && !applies) {
      throw new BadInputException(
          name + " is a setting of " + owner + "; choose that, or leave " + name + " out");
    }
  }

  /** Refuses a list that names one thing twice. */
  public static void once(Collection<?> names) {
    Set<Object> seen = new HashSet<>();
    for (Object name : names) {
      if (!seen.add(name)) {
        throw new BadInputException(name + " is given twice; give it once");
      }
    }
  }

  /** Returns the value if it is neither NaN nor infinite. */
  public static double finite(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new BadInputException(name + " is " + value + "; give a finite number");
    }
    return value;
  }

  /** Refuses a job whose arrays would not fit, before any is allocated. */
  public static void heap(String job, double bytes) {
    double available = (double) Runtime.getRuntime().maxMemory();
    if (bytes > 0.8 * available) {
      throw new BadInputException(
          Text.format(
              "%s needs about %.0f MB and the heap has %.0f MB; use fewer threads or a smaller"
                  + " lattice, or raise it with JAVA_OPTS=-Xmx%.0fm",
              job, bytes / 1e6, available / 1e6, 1.5 * bytes / 1e6));
    }
  }

  /** Refuses a value unless it is above the one bound and at most the other. */
  public static void above(String name, double value, double least, double most) {
    if (!(value > least && value <= most)) {
      throw new BadInputException(
          Text.format(
              "%s is %s; give a number above %s, up to %s",
              name, value, Text.number(least), Text.number(most)));
    }
  }
}
