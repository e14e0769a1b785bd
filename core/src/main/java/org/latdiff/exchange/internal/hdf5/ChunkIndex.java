package org.latdiff.exchange.internal.hdf5;

import io.jhdf.btree.BTreeV1;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Where the chunks of a dataset lie, whichever of the six kinds of index lists them.
 *
 * @param bytes of one chunk, before any filter
 */
@SuppressWarnings("ArrayRecordComponent")
record ChunkIndex(Blocks blocks, DataLayoutMessage layout, long[] largest, int[] chunk, int bytes) {
  private static final long UNLIMITED = -1;

  static ChunkIndex of(Blocks blocks, DataLayoutMessage layout, long[] largest, int elementSize) {
    int[] chunk =
        Arrays.copyOf(
            layout instanceof ChunkedDataLayoutMessage old
                ? old.getChunkDimensions()
                : ((ChunkedDataLayoutMessageV4) layout).getChunkDimensions(),
            largest.length);
    int bytes = Arrays.stream(chunk).reduce(elementSize, Math::multiplyExact);
    return new ChunkIndex(blocks, layout, largest, chunk, bytes);
  }

  /** Visits the chunks that have been written. */
  void visit(Consumer<Chunk> visitor) {
    long address =
        blocks.address(
            layout instanceof ChunkedDataLayoutMessage old
                ? old.getBTreeAddress()
                : ((ChunkedDataLayoutMessageV4) layout).getAddress());
    if (address == Blocks.NOWHERE) {
      return;
    }
    if (!(layout instanceof ChunkedDataLayoutMessageV4 index)) {
      BTreeV1.createDataBTree(blocks.storage(), address, chunk.length).getChunks().forEach(visitor);
      return;
    }
    switch (index.getIndexingType()) {
      case ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX ->
          visitor.accept(
              index.isFilteredSingleChunk()
                  ? new ChunkImpl(
                      address,
                      index.getSizeOfFilteredSingleChunk(),
                      corner(0),
                      index.getFilterMaskFilteredSingleChunk())
                  : new ChunkImpl(address, bytes, corner(0)));
      case ChunkedDataLayoutMessageV4.IMPLICIT_INDEX ->
          LongStream.range(
                  0,
                  IntStream.range(0, chunk.length)
                      .mapToLong(this::mostAlong)
                      .reduce(1, Math::multiplyExact))
              .forEach(n -> visitor.accept(new ChunkImpl(address + n * bytes, bytes, corner(n))));
      case ChunkedDataLayoutMessageV4.FIXED_ARRAY_INDEX ->
          RecordArray.visitFixed(
              blocks, address, (record, n) -> parse(record, corner(n)).ifPresent(visitor));
      case ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX ->
          RecordArray.visitExtensible(
              blocks, address, (record, n) -> parse(record, corner(n)).ifPresent(visitor));
      default ->
          RecordTree.visit(blocks, address, record -> parseWithCorner(record).ifPresent(visitor));
    }
  }

  private long mostAlong(int axis) {
    return (largest[axis] - 1) / chunk[axis] + 1;
  }

  /**
   * Chunks are numbered in C order over the largest shape that the dataset may take, and not over
   * its present one. An unlimited axis counts as the first, wherever it stands.
   */
  private long[] corner(long number) {
    long[] corner = new long[chunk.length];
    int slowest =
        IntStream.range(0, chunk.length)
            .filter(axis -> blocks.address(largest[axis]) == UNLIMITED)
            .findFirst()
            .orElse(0);
    long rest = number;
    for (int axis = chunk.length - 1; axis >= 0; axis--) {
      if (axis != slowest) {
        corner[axis] = rest % mostAlong(axis) * chunk[axis];
        rest /= mostAlong(axis);
      }
    }
    corner[slowest] = rest * chunk[slowest];
    return corner;
  }

  private Optional<Chunk> parseWithCorner(ByteBuffer record) {
    int end = record.limit() - Long.BYTES * chunk.length;
    long[] corner = new long[chunk.length];
    Arrays.setAll(corner, axis -> record.getLong(end + Long.BYTES * axis) * chunk[axis]);
    return parse(record.limit(end), corner);
  }

  /** An address, and for a filtered chunk its size and the filters that passed it over. */
  private Optional<Chunk> parse(ByteBuffer record, long[] corner) {
    long address = blocks.address(record);
    if (address == Blocks.NOWHERE) {
      return Optional.empty();
    }
    int size =
        record.hasRemaining()
            ? Math.toIntExact(Blocks.number(record, record.remaining() - Integer.BYTES))
            : bytes;
    return Optional.of(new ChunkImpl(address, size, corner, BitSet.valueOf(record)));
  }
}
