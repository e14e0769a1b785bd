package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;

/**
 * MILC's own format: a header of 96 bytes, any list of sites, and whole matrices of SU(3) in single
 * precision.
 */
final class Milc {
  private static final int MAGIC = 20_103;
  private static final int HEADER = 96;
  private static final int HAS_LIST_AT = 84;

  private Milc() {}

  static boolean opens(String opening) {
    int word = Storage.firstWord(opening);
    return word == MAGIC || Integer.reverseBytes(word) == MAGIC;
  }

  static GaugeFile read(Path file, FileChannel channel) throws IOException {
    ByteBuffer header = Disk.read(channel, 0, HEADER);
    if (header.limit() < HEADER) {
      throw Disk.cutShort(file, header.limit(), HEADER);
    }
    header.order(header.getInt(0) == MAGIC ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN);
    Lattice lattice =
        Storage.lattice(
            IntStream.rangeClosed(1, Storage.DIRECTIONS)
                .mapToObj(axis -> String.valueOf(header.getInt(Integer.BYTES * axis)))
                .toList(),
            file);
    int listBytes = header.getInt(HAS_LIST_AT) == 0 ? 0 : Integer.BYTES * lattice.volume();
    Storage storage =
        new Storage(
            new UnitaryLinks(GaugeGroup.SU3, lattice),
            (long) HEADER + listBytes,
            3,
            Float.BYTES,
            header.order());
    if (channel.size() < storage.start() + storage.length()) {
      throw Disk.cutShort(file, channel.size(), storage.start() + storage.length());
    }
    int[] ranks = new int[listBytes / Integer.BYTES];
    Disk.read(channel, HEADER, listBytes).order(header.order()).asIntBuffer().get(ranks);
    if (!Arrays.equals(
        Arrays.stream(ranks).sorted().toArray(), IntStream.range(0, ranks.length).toArray())) {
      throw Disk.damaged(file, "its list of sites does not hold each site once");
    }
    int[] sums = {
      header.getInt(HAS_LIST_AT + Integer.BYTES), header.getInt(HAS_LIST_AT + 2 * Integer.BYTES)
    };
    return new GaugeFile(
        file,
        "MILC",
        storage.fittedTo(channel.size() - storage.start(), file),
        new Claims(Checksum::milc, sums, Optional.empty(), Optional.empty(), false),
        place -> ranks.length == 0 ? place : ranks[place]);
  }
}
