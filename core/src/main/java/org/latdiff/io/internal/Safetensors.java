package org.latdiff.io.internal;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Require;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A safetensors file of float32 tensors: the length of a JSON header, the header, and the data.
 *
 * @param metadata the header's map from text to text
 */
record Safetensors(Map<String, String> metadata, Map<String, Tensor> tensors) {
  private static final String METADATA = "__metadata__";
  private static final int LONGEST_HEADER = 1 << 24;

  @SuppressWarnings("ArrayRecordComponent")
  record Tensor(List<Integer> shape, float[] values) {}

  private record Entry(String dtype, List<Integer> shape, List<Long> dataOffsets) {}

  byte[] encode() {
    ObjectNode header = Json.object();
    header.set(METADATA, Json.tree(metadata));
    long end = 0;
    for (Map.Entry<String, Tensor> tensor : tensors.entrySet()) {
      long start = end;
      end += (long) Float.BYTES * tensor.getValue().values().length;
      header.set(
          tensor.getKey(),
          Json.tree(new Entry("F32", tensor.getValue().shape(), List.of(start, end))));
    }
    byte[] text = Json.compact(header).getBytes(StandardCharsets.UTF_8);
    // Spaces align the data, for readers that map it.
    byte[] padding =
        " ".repeat(Math.floorMod(-text.length, Long.BYTES)).getBytes(StandardCharsets.UTF_8);
    ByteBuffer out =
        ByteBuffer.allocate(Math.toIntExact(Long.BYTES + text.length + padding.length + end));
    out.order(ByteOrder.LITTLE_ENDIAN)
        .putLong((long) text.length + padding.length)
        .put(text)
        .put(padding);
    FloatBuffer data = out.asFloatBuffer();
    tensors.values().forEach(tensor -> data.put(tensor.values()));
    return out.array();
  }

  static Safetensors read(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a directory; give a model file, which train writes");
    }
    try (FileChannel channel = FileChannel.open(file)) {
      return read(channel, file);
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
  }

  private static Safetensors read(FileChannel channel, Path file) throws IOException {
    ByteBuffer start = Disk.read(channel, 0, Long.BYTES + 1);
    long length =
        start.remaining() > Long.BYTES && start.get(Long.BYTES) == '{' ? start.getLong() : 0;
    if (length < 2 || length > LONGEST_HEADER) {
      throw new BadInputException(
          file + " is not a safetensors file, or is cut short; give a model that train wrote");
    }
    long dataAt = Long.BYTES + length;
    if (channel.size() < dataAt) {
      throw Disk.cutShort(file, channel.size(), dataAt);
    }
    byte[] text = Disk.read(channel, Long.BYTES, (int) length).array();
    JsonNode header = Json.parse(new String(text, StandardCharsets.UTF_8), file);
    Map<String, String> metadata = new LinkedHashMap<>();
    header
        .path(METADATA)
        .properties()
        .forEach(entry -> metadata.put(entry.getKey(), entry.getValue().asString("")));
    Map<String, Entry> entries = new LinkedHashMap<>();
    long end = 0;
    for (Map.Entry<String, JsonNode> named : header.properties()) {
      if (!named.getKey().equals(METADATA)) {
        Entry entry =
            checked(Json.convert(named.getValue(), Entry.class, file), named.getKey(), file);
        entries.put(named.getKey(), entry);
        end += entry.dataOffsets().get(1) - entry.dataOffsets().get(0);
      }
    }
    if (channel.size() < dataAt + end) {
      throw Disk.cutShort(file, channel.size(), dataAt + end);
    }
    Require.heap("reading " + file, 3.0 * (double) end);
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (Map.Entry<String, Entry> named : entries.entrySet()) {
      List<Long> offsets = named.getValue().dataOffsets();
      if (offsets.get(1) > end || channel.size() > dataAt + end) {
        throw Disk.damaged(file, "its tensors do not fill it exactly");
      }
      FloatBuffer data =
          Disk.read(channel, dataAt + offsets.get(0), (int) (offsets.get(1) - offsets.get(0)))
              .asFloatBuffer();
      float[] values = new float[data.remaining()];
      data.get(values);
      tensors.put(named.getKey(), new Tensor(named.getValue().shape(), values));
    }
    return new Safetensors(metadata, tensors);
  }

  private static Entry checked(Entry entry, String name, Path file) {
    if (!entry.dtype().equals("F32")) {
      throw new BadInputException(
          file
              + " holds "
              + entry.dtype()
              + " tensors, so it is not a latdiff model; give one that train wrote");
    }
    List<Long> offsets = entry.dataOffsets();
    double bytes = entry.shape().stream().mapToDouble(n -> n).reduce(Float.BYTES, (a, b) -> a * b);
    boolean consistent =
        offsets.size() == 2
            && offsets.get(0) >= 0
            && bytes >= 0
            && bytes < Integer.MAX_VALUE
            && offsets.get(1) - offsets.get(0) == (long) bytes;
    if (!consistent) {
      throw Disk.damaged(file, "the shape and the offsets of '" + name + "' disagree");
    }
    return entry;
  }
}
