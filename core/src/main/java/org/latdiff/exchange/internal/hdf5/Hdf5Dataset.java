package org.latdiff.exchange.internal.hdf5;

import io.jhdf.Utils;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.CompactDataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ContiguousDataLayoutMessage;
import io.jhdf.object.message.DataSpace;
import io.jhdf.object.message.DataSpaceMessage;
import io.jhdf.object.message.DataTypeMessage;
import io.jhdf.object.message.FillValueMessage;
import io.jhdf.object.message.FilterPipelineMessage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/**
 * One dataset. What is sound but cannot be read throws {@link UnsupportedHdfException} with the
 * name of the feature, and damage throws another exception.
 *
 * @param path its name from the root, such as {@code /links/u}
 */
public record Hdf5Dataset(Blocks blocks, String path, ObjectHeader header) {
  private static final int EXTERNAL_FILES = 7;
  private static final int VIRTUAL = 3;

  private DataSpace space() {
    return DataSpace.readDataSpace(header.one(DataSpaceMessage.MESSAGE_TYPE), blocks.superblock());
  }

  /** Its present extents. */
  public long[] shape() {
    return space().getDimensionsAsLong();
  }

  /** The type of its elements. */
  public DataType type() {
    ByteBuffer message = header.one(DataTypeMessage.MESSAGE_TYPE);
    int version = (message.get(0) & 0xF0) >> 4;
    if (version > 3) {
      throw new UnsupportedHdfException("version " + version + " of HDF5's types");
    }
    return DataType.readDataType(message);
  }

  /** The element that stands wherever nothing was written, if its writer chose one. */
  public Optional<ByteBuffer> fillValue() {
    return header.all(FillValueMessage.MESSAGE_TYPE).stream()
        .filter(message -> message.get(0) < 3 ? message.get(3) == 1 : (message.get(1) & 32) != 0)
        .map(message -> message.position(message.get(0) < 3 ? 4 : 2))
        .map(message -> Utils.createSubBuffer(message, message.getInt()))
        .filter(ByteBuffer::hasRemaining)
        .findFirst();
  }

  private DataLayoutMessage layout() {
    ByteBuffer message = header.one(DataLayoutMessage.MESSAGE_TYPE);
    if (header.has(EXTERNAL_FILES)) {
      throw new UnsupportedHdfException("storage in external files");
    }
    if (message.get(0) > 4) {
      throw new UnsupportedHdfException("version " + message.get(0) + " of HDF5's layouts");
    }
    if (message.get(0) == 4 && message.get(1) == VIRTUAL) {
      throw new UnsupportedHdfException("virtual storage");
    }
    return DataLayoutMessage.createDataLayoutMessage(message, blocks.superblock(), new BitSet());
  }

  /** The byte of the file at which it begins, if it has been written in one piece. */
  public OptionalLong start() {
    return layout() instanceof ContiguousDataLayoutMessage whole
            && blocks.address(whole.getAddress()) != Blocks.NOWHERE
        ? OptionalLong.of(blocks.superblock().getBaseAddressByte() + whole.getAddress())
        : OptionalLong.empty();
  }

  /** The extents of a chunk. A dataset without chunks counts as one. */
  public int[] chunkShape() {
    return layout() instanceof ContiguousDataLayoutMessage
            || layout() instanceof CompactDataLayoutMessage
        ? space().getDimensions()
        : index().chunk();
  }

  private ChunkIndex index() {
    return ChunkIndex.of(blocks, layout(), space().getMaxSizes(), type().getSize());
  }

  /**
   * For a dataset that has no {@link #start}: visits the first element and the decoded bytes of
   * each chunk that has been written. A chunk at an edge reaches beyond the shape.
   */
  public void visitChunks(BiConsumer<long[], byte[]> visitor) {
    long[] shape = shape();
    if (layout() instanceof CompactDataLayoutMessage compact) {
      byte[] bytes = new byte[compact.getDataBuffer().remaining()];
      compact.getDataBuffer().get(bytes);
      visitor.accept(new long[shape.length], bytes);
    } else if (!(layout() instanceof ContiguousDataLayoutMessage)) {
      ChunkIndex index = index();
      int[] extents = index.chunk();
      Filters filters = filters();
      ByteBuffer message = header.one(DataLayoutMessage.MESSAGE_TYPE);
      boolean bareEdges = message.get(0) == 4 && (message.get(2) & 1) != 0;
      index.visit(
          chunk -> {
            long[] corner = chunk.getChunkOffset();
            if (IntStream.range(0, shape.length).allMatch(axis -> corner[axis] < shape[axis])) {
              boolean bare =
                  bareEdges
                      && IntStream.range(0, shape.length)
                          .anyMatch(axis -> corner[axis] + extents[axis] > shape[axis]);
              byte[] stored = blocks.read(chunk.getAddress(), chunk.getSize()).array();
              visitor.accept(
                  corner, whole(chunk, bare ? stored : filters.decode(chunk, stored), index));
            }
          });
    }
  }

  private Filters filters() {
    return new Filters(
        header.all(FilterPipelineMessage.MESSAGE_TYPE).stream()
            .flatMap(
                message -> new FilterPipelineMessage(message, new BitSet()).getFilters().stream())
            .toList());
  }

  private static byte[] whole(Chunk chunk, byte[] bytes, ChunkIndex index) {
    if (bytes.length != index.bytes()) {
      throw new HdfException(
          "the chunk at " + Arrays.toString(chunk.getChunkOffset()) + " has the wrong size");
    }
    return bytes;
  }
}
