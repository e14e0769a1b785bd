package org.latdiff.exchange.internal.gauge;

import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.sources.Stamp;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Text;

/**
 * What a header says of its field.
 *
 * @param sums its checksum; empty or zero if it has none, as when Chroma writes a MILC file
 * @param plaquette as it is written, for its digits; empty if there is none, and likewise {@code
 *     linkTrace}
 * @param inNotes whether those two stand in free notes, which a program may copy from the field
 *     that it started with
 * @param isDraw whether latdiff wrote it with a weight
 */
@SuppressWarnings("ArrayRecordComponent")
record Claims(
    Supplier<Checksum> checksum,
    int[] sums,
    Optional<BigDecimal> plaquette,
    Optional<BigDecimal> linkTrace,
    boolean inNotes,
    boolean isDraw,
    Stamp stamp) {
  /**
   * What Grid and Chroma allow, for a field that was measured in one precision and stored in
   * another.
   */
  private static final double TOLERANCE = 1e-5;

  /** Plaquettes within an ensemble differ by less, and a wrong order of links by far more. */
  private static final double WITHIN_ENSEMBLE = 0.1;

  boolean hasChecksum() {
    return Arrays.stream(sums).anyMatch(sum -> sum != 0);
  }

  /** Reads a stated value, or refuses the file. */
  static BigDecimal number(String text, String name, Path file) {
    if (!text.matches(
        "[+-]?([0-9]{1,9}(\\.[0-9]{0,40})?|\\.[0-9]{1,40})([eEdD][+-]?[0-9]{1,3})?")) {
      throw Disk.damaged(file, "its " + name + " is not a number");
    }
    return new BigDecimal(text.replaceAll("[dD]", "e"));
  }

  /** Refuses a field that is not the one described, unless its checksum vouches against a note. */
  Optional<Warning> verify(Traces found, int colours, Path file) {
    Optional<String> mismatch =
        plaquette
            .filter(stated -> !agrees(stated, found.plaquette()))
            .map(stated -> mismatch("plaquette", stated, found.plaquette()))
            .or(
                () ->
                    linkTrace
                        .filter(stated -> !agrees(stated, found.link()))
                        // Grid once divided the trace of every group by 3.
                        .filter(stated -> !agrees(stated, found.link() * colours / 3))
                        .map(stated -> mismatch("link trace", stated, found.link())));
    if (mismatch.isPresent() && !(inNotes && hasChecksum())) {
      throw Disk.damaged(file, mismatch.get());
    }
    boolean far =
        plaquette
            .filter(stated -> Math.abs(stated.doubleValue() - found.plaquette()) > WITHIN_ENSEMBLE)
            .isPresent();
    return mismatch
        .map(text -> file + " passes its checksum, but " + text)
        .map(
            text ->
                far
                    ? Warning.doubt(
                        "stale-header",
                        text
                            + "; check that its extents and the order of its links are those of"
                            + " ILDG")
                    : Warning.note(
                        "stale-header", text + ", so its note may be of an earlier field"));
  }

  private static boolean agrees(BigDecimal stated, double found) {
    return Math.abs(stated.doubleValue() - found)
        <= Math.max(TOLERANCE, Math.min(1e-3, stated.ulp().doubleValue()));
  }

  private static String mismatch(String name, BigDecimal stated, double found) {
    return Text.format(
        "it states the %s %.8f, and its links give %.8f", name, stated.doubleValue(), found);
  }
}
