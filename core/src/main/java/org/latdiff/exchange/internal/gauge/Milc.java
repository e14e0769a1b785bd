package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.exchange.internal.sources.Stamp;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;

/**
 * MILC's own format: a header of 88 bytes, any list of sites, two checksums, and whole matrices of
 * SU(3) in single precision.
 */
final class Milc {
  private static final int MAGIC = 20_103;
  private static final int HEADER = 88;
  private static final int SUMS = 2 * Integer.BYTES;
  private static final int HAS_LIST_AT = 84;

  private Milc() {}

  static boolean opens(String opening) {
    int word = Storage.firstWord(opening);
    return word == MAGIC || Integer.reverseBytes(word) == MAGIC;
  }

  static Header read(Path file, FileChannel channel) throws IOException {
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
            (long) HEADER + listBytes + SUMS,
            3,
            Float.BYTES,
            header.order());
    if (channel.size() < storage.start() + storage.length()) {
      throw Disk.cutShort(file, channel.size(), storage.start() + storage.length());
    }
    int[] ranks = new int[listBytes / Integer.BYTES];
    int[] sums = new int[2];
    Disk.read(channel, HEADER, listBytes + SUMS)
        .order(header.order())
        .asIntBuffer()
        .get(ranks)
        .get(sums);
    if (!Arrays.equals(
        Arrays.stream(ranks).sorted().toArray(), IntStream.range(0, ranks.length).toArray())) {
      throw Disk.damaged(file, "its list of sites does not hold each site once");
    }
    return new Header(
        "MILC",
        storage.filling(channel, file),
        new Claims(
            Checksum::milc, sums, Optional.empty(), Optional.empty(), false, false, Stamp.NONE),
        ranks.length == 0
            ? Storage::link
            : (own, count) ->
                own.link(
                    Storage.DIRECTIONS * ranks[count / Storage.DIRECTIONS]
                        + count % Storage.DIRECTIONS));
  }
}
