package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.OptionalDouble;
import org.latdiff.space.internal.UnitaryLinks;

/**
 * One field on its way into a file.
 *
 * @param ensemble a name for the ensemble that it belongs to
 */
@SuppressWarnings("ArrayRecordComponent")
record OutgoingField(
    UnitaryLinks space, float[] links, String ensemble, int index, OptionalDouble logWeight) {
  Storage storage() {
    return new Storage(space, 0, space.group().colours(), Double.BYTES, ByteOrder.BIG_ENDIAN);
  }

  /** One link as it is written: brought onto the group to double precision. */
  void matrix(int from, double[] to, int at, int count) {
    Traces.widen(links, from, to, at, count);
    space.group().project(to, at);
  }

  /** Writes the links, and shows them to a checksum. */
  void write(Checksum checksum, OutputStream out) throws IOException {
    Storage storage = storage();
    ByteBuffer site = ByteBuffer.allocate(storage.siteBytes());
    double[] matrix = new double[space.group().size()];
    for (int rank = 0; rank < space.lattice().volume(); rank++) {
      DoubleBuffer numbers = site.asDoubleBuffer();
      for (int direction = 0; direction < Storage.DIRECTIONS; direction++) {
        matrix(space.at(direction, storage.site(rank)), matrix, 0, matrix.length);
        numbers.put(matrix);
      }
      checksum.add(site, rank);
      out.write(site.array());
    }
  }
}
