package org.latdiff.exchange.internal.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/**
 * The fractal heap in which a large group keeps its links. Its rows of blocks double in size, and a
 * block too large to hold links holds rows of its own.
 */
final class LinkHeap {
  private final Blocks blocks;
  private final boolean checksums;
  private final int width;
  private final long smallest;
  private final long largest;
  private final int offsetSize;

  /** The bytes before the contents of a block. */
  private final int prefix;

  private final TreeMap<Long, ByteBuffer> byOffset = new TreeMap<>();

  LinkHeap(Blocks blocks, long address) {
    int tableAt = 14 + 10 * blocks.lengthSize() + 2 * blocks.addressSize();
    if (blocks.read(address, 9).getShort(7) != 0) {
      throw new UnsupportedHdfException("a compressed group");
    }
    ByteBuffer header =
        blocks.verified(
            address, tableAt + 8 + 2 * blocks.lengthSize() + blocks.addressSize(), "FRHP");
    this.blocks = blocks;
    this.checksums = (header.get(9) & 2) != 0;
    this.width = (int) Blocks.number(header.position(tableAt), 2);
    this.smallest = blocks.length(header);
    this.largest = blocks.length(header);
    this.offsetSize = (header.getShort() + 7) / 8;
    this.prefix = 5 + blocks.addressSize() + offsetSize;
    long root = blocks.address(Blocks.skip(header, 2));
    add(root, 0, smallest, header.getShort());
  }

  private void add(long address, long offset, long size, int rows) {
    if (address == Blocks.NOWHERE) {
      return;
    }
    if (rows == 0) {
      byOffset.put(offset, verified(blocks.read(address, size)));
      return;
    }
    ByteBuffer pointers =
        blocks
            .verified(address, prefix + (long) rows * width * blocks.addressSize(), "FHIB")
            .position(prefix);
    long next = offset;
    for (int i = 0; i < rows * width; i++) {
      long own = smallest << Math.max(0, i / width - 1);
      add(
          blocks.address(pointers),
          next,
          own,
          own <= largest ? 0 : Long.numberOfTrailingZeros(own / smallest / width) + 1);
      next += own;
    }
  }

  /** The checksum stands before the contents, and was taken with zeros in its place. */
  private ByteBuffer verified(ByteBuffer block) {
    int stored = block.getInt(prefix);
    if (checksums && stored != ChecksumUtils.checksum(block.putInt(prefix, 0).duplicate())) {
      throw new HdfException("the names in a group fail their checksum");
    }
    return block;
  }

  /** The link with an identifier: its kind, its offset in the heap, and its length. */
  ByteBuffer link(ByteBuffer identifier) {
    if (identifier.get() != 0) {
      throw new UnsupportedHdfException("a link of over 4 kB");
    }
    long offset = Blocks.number(identifier, offsetSize);
    Map.Entry<Long, ByteBuffer> block = Objects.requireNonNull(byOffset.floorEntry(offset));
    return block
        .getValue()
        .slice(
            (int) (offset - block.getKey()),
            (int) Blocks.number(identifier, identifier.remaining()))
        .order(ByteOrder.LITTLE_ENDIAN);
  }
}
