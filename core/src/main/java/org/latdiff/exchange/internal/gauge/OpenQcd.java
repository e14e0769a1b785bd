package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.sources.Stamp;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;

/**
 * The fields that openQCD exports, all little-endian: the extents t, x, y and z, the mean of Re tr
 * over the plaquettes, and the eight links that touch each odd site.
 */
final class OpenQcd {
  private static final int PLAQUETTE_AT = 16;
  private static final int HEADER = 24;
  private static final int MATRIX = 18 * Double.BYTES;

  private OpenQcd() {}

  /** There is no magic number, so even extents and a first row of unit length stand in for one. */
  static boolean opens(String opening) {
    ByteBuffer start =
        ByteBuffer.wrap(opening.getBytes(StandardCharsets.ISO_8859_1))
            .order(ByteOrder.LITTLE_ENDIAN);
    return start.limit() >= HEADER + 2 * MATRIX
        && IntStream.range(0, Storage.DIRECTIONS)
            .map(axis -> start.getInt(axis * Integer.BYTES))
            .allMatch(extent -> extent > 0 && extent < 1 << 16 && extent % 2 == 0)
        && Math.abs(start.getDouble(PLAQUETTE_AT)) < 3.001
        && Math.abs(squareOfRow(start, HEADER) - 1) < 1e-3;
  }

  private static double squareOfRow(ByteBuffer bytes, int at) {
    return IntStream.range(0, 6)
        .mapToDouble(k -> bytes.getDouble(at + k * Double.BYTES))
        .map(x -> x * x)
        .sum();
  }

  static Header read(Path file, FileChannel channel) throws IOException {
    ByteBuffer start = Disk.read(channel, 0, HEADER + 2 * MATRIX);
    Lattice lattice =
        Storage.lattice(
            IntStream.of(1, 2, 3, 0)
                .mapToObj(axis -> String.valueOf(start.getInt(axis * Integer.BYTES)))
                .toList(),
            file);
    // The second link is one that closes the lattice in time.
    if (squareOfRow(start, HEADER + MATRIX) == 0) {
      throw new BadInputException(
          file
              + " has open boundaries in time, and latdiff's lattices are periodic; give fields"
              + " that openQCD made with periodic ones");
    }
    Storage storage =
        new Storage(
            new UnitaryLinks(GaugeGroup.SU3, lattice),
            HEADER,
            3,
            Double.BYTES,
            ByteOrder.LITTLE_ENDIAN);
    // All the digits of a double count, though it be 1.
    BigDecimal plaquette =
        new BigDecimal(start.getDouble(PLAQUETTE_AT) / 3).setScale(16, RoundingMode.HALF_EVEN);
    Claims claims =
        new Claims(
            Checksum::nersc,
            new int[0],
            Optional.of(plaquette),
            Optional.empty(),
            false,
            false,
            Stamp.NONE);
    return new Header("openQCD", storage.filling(channel, file), claims, OpenQcd::link);
  }

  /**
   * The odd sites come with t slowest and z fastest. Each has, for μ = t, x, y and z, first U_μ(x)
   * and then U_μ(x − μ̂).
   */
  private static int link(Storage storage, int count) {
    Lattice lattice = storage.space().lattice();
    int slice = lattice.volume() / lattice.extent(3);
    int pair = count / 8 * 2;
    int first = pair % slice * lattice.extent(3) + pair / slice;
    int parity = 0;
    for (int axis = 0; axis < Storage.DIRECTIONS; axis++) {
      parity += lattice.coordinate(first, axis);
    }
    int odd = parity % 2 == 1 ? first : lattice.forward(first, 2);
    int direction = (count % 8 / 2 + 3) % Storage.DIRECTIONS;
    return direction * lattice.volume() + (count % 2 == 0 ? odd : lattice.backward(odd, direction));
  }
}
