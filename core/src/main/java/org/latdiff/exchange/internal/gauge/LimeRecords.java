package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;

/** The records of a LIME file, which ILDG and SciDAC files are. */
final class LimeRecords {
  static final int BEGINS_MESSAGE = 0x8000;
  static final int ENDS_MESSAGE = 0x4000;

  private static final int MAGIC = 0x456789AB;
  private static final int HEADER = 144;
  private static final int TYPE_AT = 16;
  private static final int ALIGNMENT = 8;
  private static final int MOST_RECORDS = 10_000;
  private static final int LONGEST_TEXT = 1 << 16;

  /** Where a record's contents lie. */
  record Entry(String type, long start, long length) {}

  private final Path file;
  private final FileChannel channel;
  private final List<Entry> entries = new ArrayList<>();

  LimeRecords(Path file, FileChannel channel) throws IOException {
    this.file = file;
    this.channel = channel;
    long at = 0;
    while (at < channel.size()) {
      ByteBuffer header = Disk.read(channel, at, HEADER).order(ByteOrder.BIG_ENDIAN);
      if ((header.limit() < HEADER || header.getInt(0) != MAGIC)
          && Storage.isBlankFrom(channel, at)) {
        break;
      }
      if (header.limit() < HEADER) {
        throw Disk.cutShort(file, channel.size(), at + HEADER);
      }
      long length = header.getLong(Long.BYTES);
      if (header.getInt(0) != MAGIC
          || length < 0
          || length > 1L << 60
          || entries.size() == MOST_RECORDS) {
        throw Disk.damaged(file, "it has no sound LIME record at byte " + at);
      }
      if (at + HEADER + length > channel.size()) {
        throw Disk.cutShort(file, channel.size(), at + HEADER + length);
      }
      entries.add(
          new Entry(
              StandardCharsets.ISO_8859_1
                  .decode(header.position(TYPE_AT))
                  .toString()
                  .split("\0", 2)[0],
              at + HEADER,
              length));
      at += HEADER + length + Math.floorMod(-length, ALIGNMENT);
    }
  }

  static boolean opens(String opening) {
    return Storage.firstWord(opening) == MAGIC;
  }

  /** The records of any of these types. */
  List<Entry> of(String... types) {
    return entries.stream().filter(entry -> List.of(types).contains(entry.type())).toList();
  }

  /**
   * The text of the first record of a type, without comments; empty if there is none. Real files
   * hold XML that no parser accepts, so elements are found by their tags, and no entity is ever
   * expanded.
   */
  String text(String type) throws IOException {
    if (of(type).isEmpty()) {
      return "";
    }
    Entry entry = of(type).get(0);
    String text =
        StandardCharsets.ISO_8859_1
            .decode(Disk.read(channel, entry.start(), (int) Math.min(LONGEST_TEXT, entry.length())))
            .toString();
    if (Pattern.compile("(?i)<!(ENTITY|DOCTYPE)").matcher(text).find()) {
      throw new BadInputException(
          file
              + ": the XML of its "
              + type
              + " record declares a DOCTYPE or an external entity, which latdiff never follows;"
              + " write the values out in it");
    }
    return text.replaceAll("(?s)<!--.*?(-->|$)", "");
  }

  /** The contents of the first element of this name. */
  static Optional<String> element(String xml, String name) {
    return Pattern.compile("<(?:\\w{1,32}:)?" + name + "(?:\\s[^<>]{0,256})?>([^<]{0,256})</")
        .matcher(xml)
        .results()
        .findFirst()
        .map(match -> match.group(1).strip());
  }

  /** Begins a record, whose contents and padding must follow. */
  static void writeHeader(OutputStream out, String type, int flags, long length)
      throws IOException {
    out.write(
        ByteBuffer.allocate(HEADER)
            .putInt(MAGIC)
            .putShort((short) 1)
            .putShort((short) flags)
            .putLong(length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .array());
  }

  /** Writes a whole record of text. */
  static void write(OutputStream out, String type, int flags, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.US_ASCII);
    writeHeader(out, type, flags, bytes.length);
    out.write(Arrays.copyOf(bytes, bytes.length + Math.floorMod(-bytes.length, ALIGNMENT)));
  }
}
