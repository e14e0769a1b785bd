package org.latdiff.exchange.internal.fields;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.util.internal.Text;

/**
 * An array within a foreign file, before any of its data are read.
 *
 * @param name within its file; empty for a .npy file
 * @param type empty unless its elements are numbers
 * @param otherwise what a refusal says after its label, if they are not
 * @param opener maps its data, unpacking them into the scratch space if need be
 */
record Entry(
    Path file,
    String name,
    List<Long> shape,
    Optional<ElementType> type,
    String otherwise,
    Opener opener) {
  /** A terabyte is far beyond an ensemble that a model could train on. */
  private static final double LARGEST = 1e12;

  @FunctionalInterface
  interface Opener {
    RawArray open(Entry entry, Scratch scratch) throws IOException;
  }

  String label() {
    return name.isEmpty() ? file.toString() : file + " (" + Text.printable(name) + ")";
  }

  static String notNumbers(String typeName) {
    return "has "
        + typeName
        + ", and not plain numbers; save the fields alone, as an array of floats";
  }

  ElementType numbers() {
    return type.orElseThrow(() -> new BadInputException(label() + " " + otherwise));
  }

  /** Refuses a claim beyond the limit, which also keeps later arithmetic from overflowing. */
  long dataBytes() {
    double bytes =
        shape.stream().mapToDouble(extent -> extent).reduce(numbers().size(), (a, b) -> a * b);
    if (!(bytes <= LARGEST)) {
      throw new BadInputException(
          Text.format(
              "%s claims %.3g bytes in its header, more than it holds or than the limit of 1 TB;"
                  + " check the file, or split it",
              label(), bytes));
    }
    return (long) bytes;
  }
}
