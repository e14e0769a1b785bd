package org.latdiff.exchange.internal.fields;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.theory.internal.Ring;
import org.latdiff.util.internal.Text;

/**
 * A .npy file of real numbers with a row for each field, such as its action or its force. Its size
 * costs no heap.
 */
public final class NumberArray {
  private final Entry entry;
  private final RawArray data;
  private final int rowLength;

  private NumberArray(Entry entry, RawArray data) {
    this.entry = entry;
    this.data = data;
    this.rowLength =
        (int) rowShape().stream().mapToLong(extent -> extent).reduce(1, (a, b) -> a * b);
  }

  /**
   * Reads every value once, or refuses the file.
   *
   * @param rowShape what it must hold for each field; if empty, a number or a short vector will do
   */
  public static NumberArray open(Path file, int fields, Optional<List<Long>> rowShape) {
    try {
      Entry entry = NumpyFiles.npy(file);
      List<Long> shape = entry.shape();
      List<Long> wanted =
          Stream.concat(Stream.of((long) fields), rowShape.orElse(List.of()).stream()).toList();
      boolean vector =
          rowShape.isEmpty()
              && shape.size() == 2
              && shape.get(0) == fields
              && shape.get(1) >= 1
              && shape.get(1) <= Ring.LONGEST;
      if ((!shape.equals(wanted) && !vector) || entry.numbers().complex()) {
        throw new BadInputException(
            Text.format(
                "%s holds %s numbers of shape %s; give real ones of shape %s%s, in the order of the"
                    + " fields",
                file,
                entry.numbers().complex() ? "complex" : "real",
                NpyHeader.tuple(shape),
                NpyHeader.tuple(wanted),
                rowShape.isEmpty() ? " or (" + fields + ", up to " + Ring.LONGEST + ")" : ""));
      }
      try (Scratch unused = new Scratch(file)) {
        NumberArray array = new NumberArray(entry, entry.opener().open(entry, unused));
        IntStream.range(0, fields).forEach(array::requireFinite);
        return array;
      }
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
  }

  private void requireFinite(int field) {
    if (!Arrays.stream(row(field)).allMatch(Double::isFinite)) {
      throw new BadInputException(
          entry.label()
              + " holds a NaN or an infinity for field "
              + field
              + "; find out what went wrong in computing it");
    }
  }

  /** The shape of what it holds for one field. */
  public List<Long> rowShape() {
    return entry.shape().subList(1, entry.shape().size());
  }

  /** One number of a field, counted in C order. */
  public double at(int field, int element) {
    return data.number((long) field * rowLength + element);
  }

  /** All the numbers of a field. */
  public double[] row(int field) {
    return IntStream.range(0, rowLength).mapToDouble(element -> at(field, element)).toArray();
  }
}
