package org.latdiff.exchange.internal.hdf5;

import io.jhdf.Superblock;
import io.jhdf.Utils;
import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;

/** The blocks that make up a file, and the addresses and lengths in them. */
record Blocks(HdfBackingStorage storage) {
  /** The address of what has never been written. */
  static final long NOWHERE = -1;

  /** The signature, version and kind with which a block of an index begins. */
  static final int PREFIX = 6;

  Superblock superblock() {
    return storage.getSuperblock();
  }

  int addressSize() {
    return storage.getSizeOfOffsets();
  }

  int lengthSize() {
    return storage.getSizeOfLengths();
  }

  static long number(ByteBuffer block, int bytes) {
    return Utils.readBytesAsUnsignedLong(block, bytes);
  }

  static ByteBuffer skip(ByteBuffer block, int bytes) {
    return block.position(block.position() + bytes);
  }

  long address(ByteBuffer block) {
    return address(number(block, addressSize()));
  }

  /** An address of all ones is undefined, however wide it is. */
  long address(long stored) {
    return stored == -1L >>> (Long.SIZE - 8 * addressSize()) ? NOWHERE : stored;
  }

  long length(ByteBuffer block) {
    return number(block, lengthSize());
  }

  ByteBuffer read(long address, long bytes) {
    if (address < 0 || bytes < 0 || bytes > storage.size() - address) {
      throw new HdfException("a block lies beyond the end of the file");
    }
    return storage.readBufferFromAddress(address, Math.toIntExact(bytes));
  }

  /** A block that its checksum follows, from just after its signature. */
  ByteBuffer verified(long address, long bytes, String signature) {
    ByteBuffer block = read(address, bytes + Integer.BYTES);
    ChecksumUtils.validateChecksum(block);
    block.rewind().limit((int) bytes);
    if (!signature.chars().allMatch(letter -> block.get() == letter)) {
      throw new HdfException("a block lacks its signature " + signature);
    }
    return block;
  }
}
