package org.latdiff.workflow.internal.results;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;

/** The part of a correlator that is worth showing. */
public final class Signal {
  /** An entry within this many errors of zero is lost in its noise. */
  private static final double NOISE = 2;

  private Signal() {}

  /**
   * How many entries to show: half a period if the other half repeats it, and up to the last with a
   * signal before two in a row have none. Leading entries without one, such as a contact term that
   * vanishes, do not end it.
   */
  public static int length(VectorEstimate correlator) {
    List<Estimate> entries = correlator.entries();
    int period = entries.size();
    boolean mirrored =
        IntStream.range(1, period)
            .allMatch(
                t -> Double.compare(entries.get(t).value(), entries.get(period - t).value()) == 0);
    int end = mirrored ? Math.min(period, period / 2 + 1) : period;
    int length = 0;
    for (int t = 0; t < end && (length == 0 || t < length + 2); t++) {
      length = isSignal(entries.get(t)) ? t + 1 : length;
    }
    // Zero within its errors is a result too.
    return length == 0 ? end : length;
  }

  private static boolean isSignal(Estimate entry) {
    return Math.abs(entry.value()) > NOISE * entry.error();
  }
}
