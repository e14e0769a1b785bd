package org.latdiff.exchange.internal.fields;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.sources.Unpacked;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.util.internal.Text;

/** The arrays of .npy and .npz files. */
final class NumpyFiles {
  /** Deflate cannot do better than this, so a larger claim is false. */
  private static final long BEST_RATIO = 1040;

  private NumpyFiles() {}

  static Entry npy(Path file) throws IOException {
    try (InputStream in = Unpacked.stream(file)) {
      NpyHeader header = NpyHeader.read(in, file);
      return entry(
          file,
          "",
          header,
          (entry, scratch) -> {
            try (FileChannel channel = Unpacked.channel(file, scratch)) {
              if (channel.size() > header.length() + entry.dataBytes()) {
                throw new BadInputException(
                    file
                        + " goes on after its array, as if several were saved into it; stack them,"
                        + " and save one");
              }
              return new RawArray(
                  entry, header.fortranOrder(), channel, header.length(), RawArray.Holes.NONE);
            }
          });
    }
  }

  private static Entry entry(Path file, String name, NpyHeader header, Entry.Opener opener) {
    String typeName =
        header.type().equals(NpyHeader.RECORD_TYPE)
            ? "a record (structured) dtype"
            : header.type().matches(".?O.*")
                ? "an object dtype, which is a pickle and is never run"
                : "the dtype " + header.type();
    return new Entry(
        file,
        name,
        header.shape(),
        ElementType.ofNumpy(header.type()),
        Entry.notNumbers(typeName),
        opener);
  }

  static List<Entry> npz(Path file, Scratch room, Consumer<Closeable> closeLater)
      throws IOException {
    ZipFile zip = Unpacked.zip(file, room);
    closeLater.accept(zip);
    if (zip.stream().anyMatch(member -> member.getName().endsWith(".pkl"))) {
      throw ForeignFiles.pickle(file);
    }
    List<Entry> entries = new ArrayList<>();
    for (ZipEntry member :
        zip.stream()
            .filter(one -> one.getName().endsWith(".npy"))
            .limit(ForeignFiles.MOST_ARRAYS + 1)
            .toList()) {
      try (InputStream in = zip.getInputStream(member)) {
        NpyHeader header = NpyHeader.read(in, file);
        entries.add(
            entry(
                file,
                member.getName().replaceFirst("\\.npy$", ""),
                header,
                (entry, scratch) -> unpack(zip, member, header, entry, scratch)));
      }
    }
    return entries;
  }

  private static RawArray unpack(
      ZipFile zip, ZipEntry member, NpyHeader header, Entry entry, Scratch scratch)
      throws IOException {
    long bytes = entry.dataBytes();
    if (member.getSize() != header.length() + bytes
        || bytes / BEST_RATIO > Files.size(entry.file())) {
      throw new BadInputException(
          Text.format(
              "%s is damaged: its header claims %d bytes of data, which is not what it holds; copy"
                  + " it again, or make it again",
              entry.label(), bytes));
    }
    long start = scratch.reserve(bytes);
    try (CheckedInputStream in = new CheckedInputStream(zip.getInputStream(member), new CRC32())) {
      in.readNBytes(header.length());
      byte[] buffer = new byte[1 << 16];
      for (long at = 0; at < bytes; at += buffer.length) {
        int wanted = (int) Math.min(buffer.length, bytes - at);
        if (in.readNBytes(buffer, 0, wanted) < wanted) {
          throw new EOFException("an array ends too soon");
        }
        scratch.write(start + at, buffer, 0, wanted);
      }
      if (in.getChecksum().getValue() != member.getCrc()) {
        throw new ZipException("the checksum of " + member.getName() + " does not match");
      }
    }
    return new RawArray(
        entry, header.fortranOrder(), scratch.channel(), start, RawArray.Holes.NONE);
  }
}
