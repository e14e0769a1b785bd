package org.latdiff.exchange.internal.hdf5;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.exceptions.HdfException;
import io.jhdf.exceptions.HdfFilterException;
import io.jhdf.exceptions.UnsupportedHdfException;
import io.jhdf.filter.FilterManager;
import io.jhdf.object.message.FilterPipelineMessage.FilterInfo;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.latdiff.util.internal.Text;

/** Undoes the compression of a dataset's chunks, and verifies their checksums. */
record Filters(List<FilterInfo> filters) {
  private static final int FLETCHER = 3;
  private static final int LZF = 32_000;
  private static final Map<Integer, String> NAMES = Map.of(4, "szip", 5, "nbit", 6, "scaleoffset");

  Filters {
    for (FilterInfo filter : filters) {
      try {
        FilterManager.getPipeline(List.of(filter));
      } catch (HdfFilterException missing) {
        throw new UnsupportedHdfException(
            Text.format(
                "the filter %s (number %d)",
                NAMES.getOrDefault(filter.getId(), filter.getName()), filter.getId()));
      }
    }
  }

  /** A chunk's mask names the filters that passed it over, as LZF does what it cannot shrink. */
  byte[] decode(Chunk chunk, byte[] stored) {
    byte[] bytes = stored;
    for (int i = filters.size() - 1; i >= 0; i--) {
      if (!chunk.getFilterMask().get(i)) {
        bytes =
            filters.get(i).getId() == FLETCHER
                ? verified(chunk, bytes)
                : FilterManager.getPipeline(List.of(withRoomForChecksum(i))).decode(bytes);
      }
    }
    return bytes;
  }

  /** LZF records the size of a bare chunk, though a checksum may have been added before it. */
  private FilterInfo withRoomForChecksum(int index) {
    FilterInfo filter = filters.get(index);
    int[] data = filter.getData();
    if (filter.getId() == LZF
        && filters.subList(0, index).stream().anyMatch(one -> one.getId() == FLETCHER)) {
      data[2] += Integer.BYTES;
    }
    return new FilterInfo(filter.getId(), filter.getName(), filter.isOptional(), data);
  }

  /** Fletcher's two sums of big-endian 16-bit words, each with an end-around carry. */
  private static byte[] verified(Chunk chunk, byte[] bytes) {
    int length = bytes.length - Integer.BYTES;
    int words = 0;
    int sums = 0;
    for (int at = 0; at < length; at += 2) {
      words += (bytes[at] & 0xFF) << 8 | (at + 1 < length ? bytes[at + 1] & 0xFF : 0);
      words = (words & 0xFFFF) + (words >>> 16);
      sums += words;
      sums = (sums & 0xFFFF) + (sums >>> 16);
    }
    if (ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length)
        != (sums << 16 | words)) {
      throw new HdfException(
          "the chunk at " + Arrays.toString(chunk.getChunkOffset()) + " fails its checksum");
    }
    return Arrays.copyOf(bytes, length);
  }
}
