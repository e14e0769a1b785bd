package org.latdiff.exchange.internal.hdf5;

import io.jhdf.Utils;
import java.nio.ByteBuffer;
import java.util.function.ObjLongConsumer;

/**
 * A fixed or an extensible array, which lists the chunks of a dataset by their number. Blocks and
 * pages that were never written are passed over.
 *
 * @param prefix the bytes before the contents of a block below the header
 */
record RecordArray(
    Blocks blocks,
    int recordSize,
    long pageLength,
    int prefix,
    ObjLongConsumer<ByteBuffer> visitor) {
  /** Visits the records of a fixed array, each with its number. */
  static void visitFixed(Blocks blocks, long address, ObjLongConsumer<ByteBuffer> visitor) {
    ByteBuffer header =
        blocks.verified(address, 8 + blocks.lengthSize() + blocks.addressSize(), "FAHD");
    long length = blocks.length(header.position(8));
    int prefix = Blocks.PREFIX + blocks.addressSize();
    new RecordArray(blocks, header.get(6), 1L << header.get(7), prefix, visitor)
        .fixed(blocks.address(header), length);
  }

  private void fixed(long address, long length) {
    if (address == Blocks.NOWHERE) {
      return;
    }
    if (pages(length) == 0) {
      records(block(address, length * recordSize, "FADB"), 0, length);
    } else {
      long bitmap = (pages(length) + 7) / 8;
      ByteBuffer written = block(address, bitmap, "FADB").slice();
      paged(address + prefix + bitmap + Integer.BYTES, 0, length, written, 0);
    }
  }

  /**
   * The same for an extensible array. After a few records in its index block come levels of ever
   * more and ever longer data blocks. The index block points to those of the first levels, and to a
   * secondary block for each later level.
   */
  static void visitExtensible(Blocks blocks, long address, ObjLongConsumer<ByteBuffer> visitor) {
    int indexAt = 12 + 6 * blocks.lengthSize();
    ByteBuffer header = blocks.verified(address, indexAt + blocks.addressSize(), "EAHD");
    long indexAddress = blocks.address(header.position(indexAt));
    if (indexAddress == Blocks.NOWHERE) {
      return;
    }
    int recordSize = header.get(6);
    int numberBits = header.get(7);
    long first = Byte.toUnsignedLong(header.get(8));
    long shortest = Byte.toUnsignedLong(header.get(9));
    int fewest = Byte.toUnsignedInt(header.get(10));
    int levels = 1 + numberBits - Long.numberOfTrailingZeros(shortest);
    int directLevels = 2 * Integer.numberOfTrailingZeros(fewest);
    long pointers = 2L * (fewest - 1) + levels - directLevels;
    int prefix = Blocks.PREFIX + blocks.addressSize();
    RecordArray array =
        new RecordArray(
            blocks, recordSize, 1L << header.get(11), prefix + (numberBits + 7) / 8, visitor);
    ByteBuffer index =
        blocks.verified(
            indexAddress, prefix + first * recordSize + pointers * blocks.addressSize(), "EAIB");
    array.records(index.position(prefix), 0, first);
    for (int level = 0; level < levels; level++) {
      long count = 1L << (level / 2);
      long length = shortest << ((level + 1) / 2);
      if (level < directLevels) {
        array.dataBlocks(index, count, first, length, ByteBuffer.allocate(0));
      } else {
        array.secondaryBlock(blocks.address(index), count, first, length);
      }
      first += count * length;
    }
  }

  private void secondaryBlock(long address, long count, long first, long length) {
    if (address != Blocks.NOWHERE) {
      long bitmap = count * ((pages(length) + 7) / 8);
      ByteBuffer block = block(address, bitmap + count * blocks.addressSize(), "EASB");
      ByteBuffer written = Utils.createSubBuffer(block, (int) bitmap);
      dataBlocks(block, count, first, length, written);
    }
  }

  private void dataBlocks(
      ByteBuffer pointers, long count, long first, long length, ByteBuffer written) {
    for (long i = 0; i < count; i++) {
      long address = blocks.address(pointers);
      if (address == Blocks.NOWHERE) {
        continue;
      }
      if (pages(length) == 0) {
        records(block(address, length * recordSize, "EADB"), first + i * length, length);
      } else {
        paged(
            address + prefix + Integer.BYTES,
            first + i * length,
            length,
            written,
            i * pages(length));
      }
    }
  }

  /** None for a block that one page would hold. */
  private long pages(long length) {
    return length > pageLength ? (length + pageLength - 1) / pageLength : 0;
  }

  private void paged(long address, long first, long length, ByteBuffer written, long firstBit) {
    for (long page = 0; page < pages(length); page++) {
      long bit = firstBit + page;
      if ((written.get((int) (bit / 8)) & (0x80 >> (int) (bit % 8))) != 0) {
        long count = Math.min(pageLength, length - page * pageLength);
        long start = address + page * (pageLength * recordSize + Integer.BYTES);
        records(blocks.verified(start, count * recordSize, ""), first + page * pageLength, count);
      }
    }
  }

  private ByteBuffer block(long address, long contents, String signature) {
    return blocks.verified(address, prefix + contents, signature).position(prefix);
  }

  private void records(ByteBuffer block, long first, long count) {
    for (long i = 0; i < count; i++) {
      visitor.accept(Utils.createSubBuffer(block, recordSize), first + i);
    }
  }
}
