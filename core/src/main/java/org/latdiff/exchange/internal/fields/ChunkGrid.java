package org.latdiff.exchange.internal.fields;

import io.jhdf.exceptions.HdfException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latdiff.io.internal.files.Scratch;

/** Puts the chunks of an array together in the scratch space, one at a time. */
final class ChunkGrid {
  private final long[] shape;
  private final int[] chunk;
  private final int size;
  private final Scratch scratch;
  private final long start;
  private final BitSet written = new BitSet();

  ChunkGrid(Entry entry, int[] chunk, Scratch scratch) {
    this.shape = entry.shape().stream().mapToLong(Long::longValue).toArray();
    this.chunk = chunk.clone();
    this.size = entry.numbers().size();
    this.scratch = scratch;
    this.start = scratch.reserve(entry.dataBytes());
    // The file must reach to the end of the array, though its last chunk may never come.
    scratch.write(start + entry.dataBytes() - 1, new byte[1], 0, 1);
  }

  /** Where the array begins in the scratch space. */
  long start() {
    return start;
  }

  boolean isEmpty() {
    return written.isEmpty();
  }

  /** Tells the elements of chunks that never came, if there are any. */
  Optional<Predicate<long[]>> holes() {
    int last = number(Arrays.stream(shape).map(extent -> extent - 1).toArray());
    return written.nextClearBit(0) > last ? Optional.empty() : Optional.of(this::isHole);
  }

  private boolean isHole(long[] position) {
    return !written.get(number(position));
  }

  private int number(long[] position) {
    long number = 0;
    for (int axis = 0; axis < shape.length; axis++) {
      number = number * ((shape[axis] - 1) / chunk[axis] + 1) + position[axis] / chunk[axis];
    }
    return Math.toIntExact(number);
  }

  void put(long[] corner, byte[] bytes) {
    // The oldest index has no checksum that would show this.
    if (!isHole(corner)
        || IntStream.range(0, shape.length).anyMatch(axis -> corner[axis] % chunk[axis] != 0)) {
      throw new HdfException("the chunk at " + Arrays.toString(corner) + " overlaps another");
    }
    written.set(number(corner));
    int[] filled = new int[shape.length];
    Arrays.setAll(filled, axis -> (int) Math.min(chunk[axis], shape[axis] - corner[axis]));
    // Axes that a chunk spans whole are contiguous in both, and join the run of the axis before.
    int outer = shape.length;
    int run = size;
    while (outer > 0 && (outer == shape.length || chunk[outer] == shape[outer])) {
      run *= filled[--outer];
    }
    int[] inner = new int[shape.length];
    do {
      long from = 0;
      long to = 0;
      for (int axis = 0; axis < shape.length; axis++) {
        from = from * chunk[axis] + inner[axis];
        to = to * shape[axis] + corner[axis] + inner[axis];
      }
      scratch.write(start + to * size, bytes, Math.toIntExact(from * size), run);
    } while (advance(inner, filled, outer));
  }

  /** Counts up like an odometer over the first axes, and returns whether it has not come round. */
  private static boolean advance(int[] position, int[] ends, int axes) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      if (++position[axis] < ends[axis]) {
        return true;
      }
      position[axis] = 0;
    }
    return false;
  }
}
