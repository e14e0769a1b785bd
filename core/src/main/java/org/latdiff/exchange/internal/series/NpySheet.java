package org.latdiff.exchange.internal.series;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.fields.ElementType;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Omissions;
import org.latdiff.util.internal.Text;

/** Reads a .npy array of shape (rows) or (rows, columns). */
final class NpySheet {
  private static final int BLOCK = 4096;

  private NpySheet() {}

  static Sheet read(InputStream in, Path file, Omissions omissions) throws IOException {
    NpyHeader header = NpyHeader.read(in, file);
    ElementType type =
        ElementType.ofNumpy(header.type().replace('b', 'u'))
            .orElseThrow(
                () ->
                    new BadInputException(
                        file
                            + " has the dtype "
                            + header.type()
                            + ", which is not of plain numbers; save a plain array, or CSV"));
    List<Long> shape = header.shape();
    if (shape.isEmpty()
        || shape.size() > 2
        || shape.contains(0L)
        || (shape.size() == 2 && shape.get(1) > Cells.MOST)) {
      throw new BadInputException(
          Text.format(
              "%s has the shape %s; save an array of shape (rows,) or (rows, columns), with at most"
                  + " %d columns, or use import for fields",
              file, NpyHeader.tuple(shape), Cells.MOST));
    }
    int width = shape.size() == 2 ? Math.toIntExact(shape.get(1)) : 1;
    CellKind kind = type.complex() ? CellKind.COMPLEX : CellKind.NUMBER;
    Sheet sheet =
        new Sheet(
            file,
            IntStream.rangeClosed(1, width)
                .boxed()
                .flatMap(c -> Column.of(c, null, kind).stream())
                .toList(),
            "row");
    sheet.reserve((double) shape.get(0));
    int rows = Math.toIntExact(shape.get(0));
    fill(sheet, in, header, type);
    if (in.read() >= 0) {
      throw new BadInputException(
          file
              + " goes on after its array, as if several were saved into it; stack them, and save"
              + " one");
    }
    for (int row = 0; row < rows; row++) {
      if (!omissions.has(row + 1)) {
        keep(sheet, row);
      }
    }
    sheet.setOmitted(rows - sheet.rows());
    return sheet;
  }

  private static void fill(Sheet sheet, InputStream in, NpyHeader header, ElementType declared)
      throws IOException {
    int parts = declared.complex() ? 2 : 1;
    int width = sheet.columns().size() / parts;
    long rows = header.shape().get(0);
    ElementType type = declared;
    for (long start = 0; start < rows * width; start += BLOCK) {
      int count = (int) Math.min(BLOCK, rows * width - start);
      ByteBuffer block = ByteBuffer.wrap(in.readNBytes(count * type.size())).order(type.order());
      if (block.limit() < count * type.size()) {
        throw Disk.cutShort(
            sheet.file(),
            header.length() + start * type.size() + block.limit(),
            header.length() + rows * width * type.size());
      }
      type = start == 0 ? type.settledBy(block) : type;
      for (int i = 0; i < count * parts; i++) {
        long element = start + i / parts;
        int row = (int) (header.fortranOrder() ? element % rows : element / width);
        int column = (int) (header.fortranOrder() ? element / rows : element % width);
        sheet
            .columns()
            .get(column * parts + i % parts)
            .set(row, type.read(block, i * type.bytes()));
      }
    }
  }

  /** Moves a row of the array up to follow those that are kept. */
  private static void keep(Sheet sheet, int row) {
    int place = sheet.addRow(row + 1);
    for (Column column : sheet.columns()) {
      if (!(Math.abs(column.at(row)) < TextSheet.LARGEST)) {
        throw new BadInputException(
            Text.format(
                "%s, row %d: %s in %s is not a finite number below 1e100; mend it, or leave the row"
                    + " out with `omit`",
                sheet.file(), row + 1, column.at(row), column.name()));
      }
      column.set(place, column.at(row));
    }
  }
}
