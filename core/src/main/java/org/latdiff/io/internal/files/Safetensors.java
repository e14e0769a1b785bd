package org.latdiff.io.internal.files;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.FloatBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.CRC32C;
import org.latdiff.BadInputException;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A safetensors file of float32 tensors: the length of a JSON header, the header, and the data.
 *
 * @param metadata the header's map from text to text
 */
public record Safetensors(Map<String, String> metadata, Map<String, Tensor> tensors) {
  private static final String METADATA = "__metadata__";
  private static final int LONGEST_HEADER = 1 << 24;
  private static final int LARGEST = 1 << 30;
  private static final String CHECKSUM = "crc32c";

  /** An array of float32 in row-major order. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Tensor(List<Integer> shape, float[] values) {}

  private record Entry(String dtype, List<Integer> shape, List<Long> dataOffsets) {}

  public byte[] encode() {
    ObjectNode header = Json.object();
    header.set(METADATA, Json.tree(new TreeMap<>(metadata)).asObject().put(CHECKSUM, checksum()));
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
    byte[] padded = Arrays.copyOf(text, text.length + Math.floorMod(-text.length, Long.BYTES));
    Arrays.fill(padded, text.length, padded.length, (byte) ' ');
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(Long.BYTES + padded.length + end));
    out.order(ByteOrder.LITTLE_ENDIAN).putLong(padded.length).put(padded);
    FloatBuffer data = out.asFloatBuffer();
    tensors.values().forEach(tensor -> data.put(tensor.values()));
    return out.array();
  }

  public static Safetensors read(Path file) {
    return decode(bytesOf(file), file);
  }

  public static byte[] bytesOf(Path file) {
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + " is a directory; give a model file, which train writes");
    }
    return Disk.readWhole(file, LARGEST);
  }

  /** Reads the bytes of a file, which refusals name. */
  public static Safetensors decode(byte[] bytes, Path file) {
    ByteBuffer whole = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    long length = bytes.length > Long.BYTES && bytes[Long.BYTES] == '{' ? whole.getLong(0) : 0;
    if (length < 2 || length > LONGEST_HEADER) {

      throw new BadInputException(
          file + " is not a safetensors file, or is cut short; give a model that train wrote");
    }
    int dataAt = Long.BYTES + (int) length;
    if (bytes.length < dataAt) {
      throw Disk.cutShort(file, bytes.length, dataAt);
    }
    JsonNode header =
        Json.parse(new String(bytes, Long.BYTES, (int) length, StandardCharsets.UTF_8), file);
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
    if (bytes.length < dataAt + end) {
      throw Disk.cutShort(file, bytes.length, dataAt + end);
    }
    Map<String, Tensor> tensors = new LinkedHashMap<>();
    for (Map.Entry<String, Entry> named : entries.entrySet()) {
      List<Long> offsets = named.getValue().dataOffsets();
      if (offsets.get(0) > end || offsets.get(1) > end || bytes.length > dataAt + end) {
        throw Disk.damaged(file, "its tensors do not fill it exactly");
      }
      float[] values = new float[(int) (offsets.get(1) - offsets.get(0)) / Float.BYTES];
      whole.position(dataAt + offsets.get(0).intValue()).asFloatBuffer().get(values);
      tensors.put(named.getKey(), new Tensor(named.getValue().shape(), values));
    }
    Safetensors contents = new Safetensors(metadata, tensors);
    String stored = metadata.remove(CHECKSUM);
    if (stored != null && !stored.equals(contents.checksum())) {
      throw Disk.damaged(file, "its checksum does not match");
    }
    return contents;
  }

  /** Of the metadata's values, and then of the tensors' values, each in the order of their keys. */
  private String checksum() {
    CRC32C sum = new CRC32C();
    new TreeMap<>(metadata)
        .values()
        .forEach(text -> sum.update(text.getBytes(StandardCharsets.UTF_8)));
    for (Tensor tensor : new TreeMap<>(tensors).values()) {
      ByteBuffer data =
          ByteBuffer.allocate(Float.BYTES * tensor.values().length).order(ByteOrder.LITTLE_ENDIAN);
      data.asFloatBuffer().put(tensor.values());
      sum.update(data);
    }
    return HexFormat.of().toHexDigits((int) sum.getValue());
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
