package org.latdiff.stats.internal;

import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.stats.VectorEstimate;
import org.latdiff.util.internal.Text;

/** Looks for the entries of a correlator that have fallen out of the range of a double. */
public final class Underflow {
  /** A variance is a square, and squares end near 1e-308. */
  private static final double LEAST = 1e-145;

  private Underflow() {}

  /** A doubt that names the first such entry, if there is one. */
  public static Optional<Warning> of(String name, VectorEstimate correlator) {
    double[] sizes =
        correlator.entries().stream().mapToDouble(entry -> Math.abs(entry.value())).toArray();
    return IntStream.range(0, sizes.length)
        .filter(t -> sizes[t] > 0 && sizes[t] < LEAST)
        .mapToObj(
            t ->
                Warning.doubt(
                        "underflow",
                        Text.format(
                            "%s falls below %.0e at separation %d, where double precision loses its"
                                + " error and then its digits; use only the larger entries",
                            name, LEAST, t))
                    .with("separation", t))
        .findFirst();
  }
}
