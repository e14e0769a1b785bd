package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.LongToDoubleFunction;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.sources.Names;
import org.latdiff.exchange.internal.sources.Piece;
import org.latdiff.exchange.internal.sources.Stamp;
import org.latdiff.exchange.internal.sources.Unpacked;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Scratch;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Require;

/** A file with one gauge field, of which only the header has been read. */
public final class GaugeFile implements Piece {
  private static final int BUFFER = 1 << 20;

  private final Path file;
  private final String format;
  private final Storage storage;
  private final Claims claims;

  private final Header.Order order;

  private volatile boolean verified;
  private volatile Optional<Warning> staleNote = Optional.empty();

  private GaugeFile(Path file, Header header) {
    this.file = file;
    this.format = header.format();
    this.storage = header.storage();
    this.claims = header.claims();
    this.order = header.order();
  }

  /** Whether a file begins as one of these formats does. */
  public static boolean isOne(Path file) {
    String opening = Files.isRegularFile(file) ? Unpacked.opening(file) : "";
    return (Nersc.opens(opening) && !Nersc.opensState(opening))
        || LimeRecords.opens(opening)
        || Milc.opens(opening)
        || OpenQcd.opens(opening);
  }

  /** Whether it has a NERSC header, and a random generator's state in place of a field. */
  public static boolean isState(Path file) {
    return Nersc.opensState(Unpacked.opening(file));
  }

  /** Refuses such a file. */
  public static void refuseState(Path file) {
    if (isState(file)) {
      throw new BadInputException(
          file
              + " holds the state of a random generator, and no field; leave it out, or give its"
              + " directory");
    }
  }

  /**
   * Reads a header, or refuses the file. A file that has none takes the group and the lattice that
   * the user gave.
   */
  public static GaugeFile open(
      Path file, GaugeGroup group, Optional<Lattice> lattice, Scratch scratch) {
    refuseState(file);
    String opening = Unpacked.opening(file);
    try (FileChannel channel = Unpacked.channel(file, scratch)) {
      if (Nersc.opens(opening)) {
        return new GaugeFile(file, Nersc.read(file, channel));
      }
      if (LimeRecords.opens(opening)) {
        return new GaugeFile(file, Lime.read(file, channel, group, lattice));
      }
      if (Milc.opens(opening)) {
        return new GaugeFile(file, Milc.read(file, channel));
      }
      if (OpenQcd.opens(opening)) {
        return new GaugeFile(file, OpenQcd.read(file, channel));
      }
    } catch (IOException e) {
      throw Disk.cannotRead(file, e);
    }
    throw new BadInputException(
        file
            + " is not a NERSC, ILDG, SciDAC, MILC or openQCD file, as the others are; leave it"
            + " out");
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
    return new GaugeFile(file, new Header(format, shared, claims, order));
  }

  /** Whether it has a checksum. */
  public boolean hasChecksum() {
    return claims.hasChecksum();
  }

  /** Whether it is one of a model's weighted draws. */
  public boolean isDraw() {
    return claims.isDraw();
  }

  /** What its notes say wrongly, once its field has been read. */
  public Optional<Warning> staleNote() {
    return staleNote;
  }

  @Override
  public String label() {
    return file.toString();
  }

  @Override
  public String name() {
    return Names.stem(label());
  }

  @Override
  public Stamp stamp() {
    return claims.stamp();
  }

  @Override
  public long size() {
    return space().size();
  }

  @Override
  public LongToDoubleFunction values() {
    float[] field = field();
    return index -> field[(int) index];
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
    try (InputStream in = Unpacked.stream(file)) {
      in.skipNBytes(storage.start());
      for (int first = 0; first < volume; first += sitesAtOnce) {
        int count = Math.min(sitesAtOnce, volume - first);
        ByteBuffer sites = ByteBuffer.allocate(count * siteBytes);
        int has = in.readNBytes(sites.array(), sites.arrayOffset(), sites.limit());
        if (has < sites.limit()) {
          throw Disk.cutShort(
              file,
              storage.start() + (long) first * siteBytes + has,
              storage.start() + storage.length());
        }
        for (int n = 0; n < count; n++) {
          ByteBuffer site = sites.slice(n * siteBytes, siteBytes).order(storage.order());
          checksum.add(site, (long) first + n);
          fault = fault.isEmpty() ? store(site, first + n, field) : fault;
        }
      }
    } catch (IOException e) {
      throw Unpacked.unreadable(file, e);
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
      staleNote =
          claims.verify(
              Traces.of(space(), (from, to, at, count) -> Traces.widen(field, from, to, at, count)),
              space().group().colours(),
              file);
      verified = true;
    }
    return field;
  }

  /** Returns what is wrong with the four links at a place in the file, if anything is. */
  private String store(ByteBuffer bytes, int place, float[] field) {
    GaugeGroup group = space().group();
    double[] matrix = new double[group.size()];
    int volume = space().lattice().volume();
    for (int k = 0; k < Storage.DIRECTIONS; k++) {
      int link = order.link(storage, Storage.DIRECTIONS * place + k);
      storage.read(bytes, k, matrix);
      double defect = space().store(matrix, storage.rows(), field, link * group.size());
      if (!(defect <= UnitaryLinks.TOLERANCE)) {
        return space().offGroup(link / volume, link % volume, defect);
      }
    }
    return "";
  }
}
