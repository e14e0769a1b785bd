package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Require;

/** A file with one gauge field, of which only the header has been read. */
public final class GaugeFile {
  private static final int BUFFER = 1 << 20;

  private final Path file;
  private final String format;
  private final Storage storage;
  private final Claims claims;

  /** From a place in the file to the rank of the site there. */
  private final IntUnaryOperator ranks;

  private volatile boolean verified;

  GaugeFile(Path file, String format, Storage storage, Claims claims, IntUnaryOperator ranks) {
    this.file = file;
    this.format = format;
    this.storage = storage;
    this.claims = claims;
    this.ranks = ranks;
  }

  /** Whether a file begins as one of these formats does. */
  public static boolean isOne(Path file) {
    String opening = Files.isRegularFile(file) ? Disk.opening(file) : "";
    return Nersc.opens(opening) || LimeRecords.opens(opening) || Milc.opens(opening);
  }

  /**
   * Reads a header, or refuses the file. A file that has none takes the group and the lattice that
   * the user gave.
   */
  public static GaugeFile open(Path file, GaugeGroup group, Optional<Lattice> lattice) {
    String opening = Disk.opening(file);
    try (FileChannel channel = FileChannel.open(file)) {
      if (Nersc.opens(opening)) {
        return Nersc.read(file, channel);
      }
      if (LimeRecords.opens(opening)) {
        return Lime.read(file, channel, group, lattice);
      }
      if (Milc.opens(opening)) {
        return Milc.read(file, channel);
      }
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
    throw new BadInputException(
        file + " is not a NERSC, ILDG, SciDAC or MILC file, as the others are; leave it out");
  }

  /** Its group and its lattice. */
  public UnitaryLinks space() {
    return storage.space();
  }

  /** The same file with an equal lattice, so that many files share its tables. */
  public GaugeFile on(Lattice same) {
    UnitaryLinks space = new UnitaryLinks(space().group(), same);
    Storage shared =
        new Storage(space, storage.start(), storage.rows(), storage.bytes(), storage.order());
    return new GaugeFile(file, format, shared, claims, ranks);
  }

  /** Whether it has a checksum. */
  public boolean hasChecksum() {
    return claims.sums().length > 0;
  }

  /** Whether it is one of a model's weighted draws. */
  public boolean isDraw() {
    return claims.isDraw();
  }

  /** Its format and what it holds. */
  public String describe() {
    return format + ": " + storage.describe();
  }

  /**
   * The field as an ensemble stores it, or a refusal. The links stream from the file, so this array
   * is all the heap that it takes.
   */
  public float[] field() {
    Require.heap("the field of " + file, (double) Float.BYTES * space().size());
    float[] field = new float[space().size()];
    Checksum checksum = claims.checksum().get();
    int volume = space().lattice().volume();
    int siteBytes = storage.siteBytes();
    int sitesAtOnce = BUFFER / siteBytes;
    String fault = "";
    try (FileChannel channel = FileChannel.open(file)) {
      for (int first = 0; first < volume; first += sitesAtOnce) {
        int count = Math.min(sitesAtOnce, volume - first);
        ByteBuffer sites =
            Disk.read(channel, storage.start() + (long) first * siteBytes, count * siteBytes);
        if (sites.limit() < count * siteBytes) {
          throw Disk.cutShort(file, channel.size(), storage.start() + storage.length());
        }
        for (int n = 0; n < count; n++) {
          ByteBuffer site = sites.slice(n * siteBytes, siteBytes).order(storage.order());
          checksum.add(site, (long) first + n);
          fault =
              fault.isEmpty()
                  ? store(site, storage.site(ranks.applyAsInt(first + n)), field)
                  : fault;
        }
      }
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
    // Damage shows in both, and the checksum is the nearer cause.
    if (hasChecksum() && !Arrays.equals(checksum.sums, claims.sums())) {
      throw Disk.damaged(
          file,
          "its checksum is "
              + Checksum.text(claims.sums())
              + ", and its links give "
              + Checksum.text(checksum.sums));
    }
    if (!fault.isEmpty()) {
      throw new BadInputException(file + ": " + fault);
    }
    if (!verified) {
      claims.verify(Traces.of(space(), field), space().group().colours(), file);
      verified = true;
    }
    return field;
  }

  /** Returns what is wrong with the links of a site, if anything is. */
  private String store(ByteBuffer bytes, int site, float[] field) {
    GaugeGroup group = space().group();
    double[] matrix = new double[group.size()];
    for (int direction = 0; direction < Storage.DIRECTIONS; direction++) {
      storage.read(bytes, direction, matrix);
      double defect = space().store(matrix, storage.rows(), field, space().at(direction, site));
      if (!(defect <= UnitaryLinks.TOLERANCE)) {
        return space().offGroup(direction, site, defect);
      }
    }
    return "";
  }
}
