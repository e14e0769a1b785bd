package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.sources.Stamp;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** The NERSC archive format: lines of KEY = value, and then the links. */
final class Nersc {
  /** The key under which a model's draw keeps its log w. */
  private static final String WEIGHT = "LATDIFF_LOG_WEIGHT";

  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern END = Pattern.compile("(?m)^[ \\t]*END_HEADER[ \\t]*\\r?\\n");
  private static final Pattern TYPE = Pattern.compile("4D_SU([23])_GAUGE(_\\1X\\1)?");
  private static final Pattern NUMBERS = Pattern.compile("IEEE(32|64)(BIG|LITTLE)?");

  private static final Pattern STATE =
      Pattern.compile(
          "(?im)^\\s*(DATATYPE\\s*=.*(RNG|RANLUX|MT19937|SITMO)|FLOATING_POINT\\s*=\\s*U?INT)");

  private Nersc() {}

  static boolean opens(String opening) {
    return opening
        .replaceFirst("^\u00EF\u00BB\u00BF", "")
        .stripLeading()
        .startsWith("BEGIN_HEADER");
  }

  /** Grid puts the same header before the state of its random generator. */
  static boolean opensState(String opening) {
    return opens(opening) && STATE.matcher(opening).find();
  }

  static Header read(Path file, FileChannel channel) throws IOException {
    String text =
        StandardCharsets.ISO_8859_1.decode(Disk.read(channel, 0, LONGEST_HEADER)).toString();
    Matcher end = END.matcher(text);
    if (!end.find()) {
      throw Disk.damaged(file, "its header is cut short, or has no END_HEADER");
    }
    Map<String, String> keys = new HashMap<>();
    text.substring(0, end.start())
        .lines()
        .map(line -> line.split("=", 2))
        .filter(sides -> sides.length == 2 && !sides[1].isBlank())
        .forEach(sides -> keys.put(sides[0].strip().toUpperCase(Locale.ROOT), sides[1].strip()));

    Matcher type = TYPE.matcher(keys.getOrDefault("DATATYPE", "").toUpperCase(Locale.ROOT));
    Matcher numbers =
        NUMBERS.matcher(keys.getOrDefault("FLOATING_POINT", "IEEE32BIG").toUpperCase(Locale.ROOT));
    if (!type.matches() || !numbers.matches()) {
      throw new BadInputException(
          file
              + " has a "
              + (type.matches() ? "FLOATING_POINT" : "DATATYPE")
              + " that latdiff cannot read; save it as 4D_SU3_GAUGE_3x3 or 4D_SU2_GAUGE_2x2, in"
              + " IEEE64BIG");
    }
    GaugeGroup group = type.group(1).equals("2") ? GaugeGroup.SU2 : GaugeGroup.SU3;
    Lattice lattice =
        Storage.lattice(
            IntStream.rangeClosed(1, Storage.DIRECTIONS)
                .mapToObj(axis -> keys.getOrDefault("DIMENSION_" + axis, ""))
                .toList(),
            file);
    int rows = group.colours() - (type.group(2) == null ? 1 : 0);
    int bytes = Integer.parseInt(numbers.group(1)) / Byte.SIZE;
    Storage storage =
        new Storage(new UnitaryLinks(group, lattice), end.end(), rows, bytes, ByteOrder.BIG_ENDIAN)
            .filling(channel, file);
    // Programs disagree on the order that a bare IEEE32 means. The checksum confirms this choice.
    String order = numbers.group(2);
    if (order == null ? !beginsWithUnitRow(storage, channel) : order.equals("LITTLE")) {
      storage = storage.littleEndian();
    }
    Claims claims =
        new Claims(
            Checksum::nersc,
            Stream.ofNullable(keys.get("CHECKSUM"))
                .mapToInt(sum -> Checksum.parse(sum, file))
                .toArray(),
            Optional.ofNullable(keys.get("PLAQUETTE"))
                .map(value -> Claims.number(value, "plaquette", file)),
            Optional.ofNullable(keys.get("LINK_TRACE"))
                .map(value -> Claims.number(value, "link trace", file)),
            false,
            keys.containsKey(WEIGHT),
            stamp(keys));
    return new Header("NERSC", storage, claims, Storage::link);
  }

  /** Unless it is told otherwise, Chroma names the ensemble by X and the second of writing. */
  private static Stamp stamp(Map<String, String> keys) {
    String id = keys.getOrDefault("ENSEMBLE_ID", "").replaceFirst("^X[0-9]{9,}$", "");
    return Stamp.of(
        id, keys.getOrDefault("ENSEMBLE_LABEL", ""), keys.getOrDefault("SEQUENCE_NUMBER", ""));
  }

  private static boolean beginsWithUnitRow(Storage storage, FileChannel channel)
      throws IOException {
    double[] matrix = new double[storage.space().group().size()];
    storage.read(
        Disk.read(channel, storage.start(), storage.siteBytes()).order(storage.order()), 0, matrix);
    double[] row = Arrays.copyOf(matrix, 2 * storage.space().group().colours());
    return Math.abs(Sums.dot(row, row) - 1) < 1e-3;
  }

  /**
   * In the spelling that every program reads: whole matrices, big-endian doubles, and short lines
   * that each have an equals sign. PyQUDA needs all the digits of the traces, and GLU a sequence
   * that starts at 1.
   */
  static void write(OutgoingField field, OutputStream out) throws IOException {
    UnitaryLinks space = field.space();
    Checksum checksum = Checksum.nersc();
    field.write(checksum, OutputStream.nullOutputStream());
    Traces traces = Traces.of(space, field::matrix);
    int n = space.group().colours();
    StringBuilder header =
        new StringBuilder(
            Text.format(
"""
BEGIN_HEADER
HDR_VERSION = 1.0
DATATYPE = 4D_SU%d_GAUGE_%dx%d
STORAGE_FORMAT = 1.0
""",
                n, n, n));
    for (int axis = 0; axis < Storage.DIRECTIONS; axis++) {
      header.append(Text.format("DIMENSION_%d = %d\n", axis + 1, space.lattice().extent(axis)));
    }
    for (int axis = 0; axis < Storage.DIRECTIONS; axis++) {
      header.append(Text.format("BOUNDARY_%d = PERIODIC\n", axis + 1));
    }
    header.append(
        Text.format(
            "LINK_TRACE = %s\nPLAQUETTE = %s\nCHECKSUM = %08x\n",
            Text.number(traces.link()), Text.number(traces.plaquette()), checksum.sums[0]));
    header.append(
        Text.format(
            "ENSEMBLE_ID = %s\nSEQUENCE_NUMBER = %d\nCREATOR = latdiff\n",
            field.ensemble(), field.index() + 1));
    field
        .logWeight()
        .ifPresent(weight -> header.append(WEIGHT + " = ").append(weight).append('\n'));
    out.write(
        header
            .append("FLOATING_POINT = IEEE64BIG\nEND_HEADER\n")
            .toString()
            .getBytes(StandardCharsets.US_ASCII));
    field.write(Checksum.nersc(), out);
  }
}
