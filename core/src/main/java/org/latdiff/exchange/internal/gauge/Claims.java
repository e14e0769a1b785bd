package org.latdiff.exchange.internal.gauge;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Supplier;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Text;

/**
 * What a header says of its field.
 *
 * @param sums its checksum; empty if it has none
 * @param plaquette as it is written, for its digits; empty if there is none, and likewise {@code
 *     linkTrace}
 * @param isDraw whether latdiff wrote it with a weight
 */
@SuppressWarnings("ArrayRecordComponent")
record Claims(
    Supplier<Checksum> checksum,
    int[] sums,
    Optional<BigDecimal> plaquette,
    Optional<BigDecimal> linkTrace,
    boolean isDraw) {
  /**
   * What Grid and Chroma allow, for a field that was measured in one precision and stored in
   * another.
   */
  private static final double TOLERANCE = 1e-5;

  /** Reads a stated value, or refuses the file. */
  static BigDecimal number(String text, String name, Path file) {
    if (!text.matches(
        "[+-]?([0-9]{1,9}(\\.[0-9]{0,40})?|\\.[0-9]{1,40})([eEdD][+-]?[0-9]{1,3})?")) {
      throw Disk.damaged(file, "its " + name + " is not a number");
    }
    return new BigDecimal(text.replaceAll("[dD]", "e"));
  }

  /** Refuses a field that is not the one described. */
  void verify(Traces found, int colours, Path file) {
    if (plaquette.isPresent() && !agrees(plaquette.get(), found.plaquette())) {
      throw mismatch("plaquette", plaquette.get(), found.plaquette(), file);
    }
    // Grid once divided the trace of every group by 3.
    if (linkTrace.isPresent()
        && !agrees(linkTrace.get(), found.link())
        && !agrees(linkTrace.get(), found.link() * colours / 3)) {
      throw mismatch("link trace", linkTrace.get(), found.link(), file);
    }
  }

  private static boolean agrees(BigDecimal stated, double found) {
    return Math.abs(stated.doubleValue() - found)
        <= Math.max(TOLERANCE, Math.min(1e-3, stated.ulp().doubleValue()));
  }

  private static BadInputException mismatch(
      String name, BigDecimal stated, double found, Path file) {
    return Disk.damaged(
        file,
        Text.format(
            "it states the %s %.8f, and its links give %.8f", name, stated.doubleValue(), found));
  }
}
