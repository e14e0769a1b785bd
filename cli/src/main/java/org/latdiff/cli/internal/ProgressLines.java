package org.latdiff.cli.internal;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.LongSupplier;

/** For a log: a plain line now and then, less often as a task goes on, and one at its end. */
final class ProgressLines implements ProgressDisplay {
  private static final double FIRST_GAP = 5;
  private static final double LONGEST_GAP = 300;

  private final PrintWriter err;
  private final LongSupplier nanoseconds;
  private boolean running;
  private long began;
  private long doneAtFirst;
  private double nextLine;

  ProgressLines(PrintWriter err, LongSupplier nanoseconds) {
    this.err = err;
    this.nanoseconds = nanoseconds;
  }

  @Override
  public void advance(String task, long done, long total) {
    if (!running) {
      running = true;
      began = nanoseconds.getAsLong();
      doneAtFirst = done;
      nextLine = FIRST_GAP;
    }
    double seconds = (nanoseconds.getAsLong() - began) / 1e9;
    if (done == total) {
      // Quick work is not worth a line.
      if ((total > 1 && seconds >= 1) || seconds >= FIRST_GAP) {
        err.println(task + ": done in " + clock(seconds));
      }
      stop();
    } else if (seconds >= nextLine && done > doneAtFirst) {
      double left = seconds * (double) (total - done) / (double) (done - doneAtFirst);
      err.println(
          task
              + ": "
              + 100 * done / total
              + "% after "
              + clock(seconds)
              + ", about "
              + clock(left)
              + " left");
      nextLine = seconds + Math.min(LONGEST_GAP, FIRST_GAP + seconds / 4);
    }
  }

  private static String clock(double seconds) {
    long whole = Math.round(seconds);
    return String.format(Locale.ROOT, "%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }

  @Override
  public void stop() {
    running = false;
  }
}
