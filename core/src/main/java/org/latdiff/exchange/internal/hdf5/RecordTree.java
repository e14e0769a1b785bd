package org.latdiff.exchange.internal.hdf5;

import io.jhdf.Utils;
import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** A B-tree of version 2, which lists the members of a large group or the chunks of a dataset. */
final class RecordTree {
  private static final int OVERHEAD = Blocks.PREFIX + Integer.BYTES;

  private final Blocks blocks;
  private final Consumer<ByteBuffer> visitor;
  private final int recordSize;

  /** The bytes in which a node counts the records of one child. */
  private final int countSize;

  /** By depth, the bytes of a node's pointer to one child. */
  private final int[] pointerSizes;

  private RecordTree(
      Blocks blocks, long nodeSize, int recordSize, int depth, Consumer<ByteBuffer> visitor) {
    this.blocks = blocks;
    this.visitor = visitor;
    this.recordSize = recordSize;
    long most = (nodeSize - OVERHEAD) / recordSize;
    this.countSize = bytesOf(most);
    this.pointerSizes = new int[depth + 1];
    for (int level = 1; level <= depth; level++) {
      int pointer = blocks.addressSize() + countSize + (level > 1 ? bytesOf(most) : 0);
      long own = (nodeSize - OVERHEAD - pointer) / (recordSize + pointer);
      most = (own + 1) * most + own;
      pointerSizes[level] = pointer;
    }
  }

  private static int bytesOf(long count) {
    return (Long.SIZE - 1 - Long.numberOfLeadingZeros(count)) / 8 + 1;
  }

  /** Visits every record, in no particular order. */
  static void visit(Blocks blocks, long address, Consumer<ByteBuffer> visitor) {
    ByteBuffer header =
        blocks.verified(address, 18 + blocks.addressSize() + blocks.lengthSize(), "BTHD");
    long nodeSize = Blocks.number(header.position(Blocks.PREFIX), 4);
    int recordSize = (int) Blocks.number(header, 2);
    int depth = (int) Blocks.number(header, 2);
    long root = blocks.address(Blocks.skip(header, 2));
    if (root != Blocks.NOWHERE) {
      new RecordTree(blocks, nodeSize, recordSize, depth, visitor)
          .node(root, depth, Blocks.number(header, 2));
    }
  }

  private void node(long address, int depth, long records) {
    long size = Blocks.PREFIX + records * recordSize + (records + 1) * pointerSizes[depth];
    ByteBuffer node =
        blocks.verified(address, size, depth == 0 ? "BTLF" : "BTIN").position(Blocks.PREFIX);
    for (long i = 0; i < records; i++) {
      visitor.accept(Utils.createSubBuffer(node, recordSize));
    }
    while (node.hasRemaining()) {
      ByteBuffer pointer = Utils.createSubBuffer(node, pointerSizes[depth]);
      node(blocks.address(pointer), depth - 1, Blocks.number(pointer, countSize));
    }
  }
}
