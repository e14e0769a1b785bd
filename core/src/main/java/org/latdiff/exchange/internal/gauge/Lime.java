package org.latdiff.exchange.internal.gauge;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.sources.Names;
import org.latdiff.exchange.internal.sources.Stamp;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Text;

/** ILDG and SciDAC files, which describe their links in records of XML. */
final class Lime {
  private static final String ILDG_DATA = "ildg-binary-data";
  private static final String CHECKSUM = "scidac-checksum";

  /** The record in which a model's draw keeps its log w. */
  private static final String WEIGHT = "latdiff-log-weight";

  private static final String PROLOGUE = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>";

  private final Path file;
  private final LimeRecords records;
  private final String ildg;
  private final String scidac;

  private Lime(Path file, FileChannel channel) throws IOException {
    this.file = file;
    this.records = new LimeRecords(file, channel);
    this.ildg = records.text("ildg-format");
    this.scidac =
        records.text("scidac-private-file-xml") + records.text("scidac-private-record-xml");
  }

  static Header read(Path file, FileChannel channel, GaugeGroup group, Optional<Lattice> given)
      throws IOException {
    Lime lime = new Lime(file, channel);
    List<LimeRecords.Entry> data = lime.records.of(ILDG_DATA, "scidac-binary-data");
    if (data.size() != 1) {
      throw new BadInputException(
          data.isEmpty()
              ? file + " is cut short, or has no record of links; copy it again"
              : file + " holds " + data.size() + " binary records; give one field in each file");
    }
    return new Header(
        data.get(0).type().equals(ILDG_DATA) ? "ILDG" : "SciDAC",
        lime.storage(data.get(0), group, given),
        lime.claims(),
        Storage::link);
  }

  private Lattice lattice(Optional<Lattice> given) {
    if (!ildg.isEmpty()) {
      return Storage.lattice(
          Stream.of("lx", "ly", "lz", "lt")
              .map(axis -> LimeRecords.element(ildg, axis).orElse(""))
              .toList(),
          file);
    }
    return LimeRecords.element(scidac, "dims")
        .map(dims -> Storage.lattice(List.of(dims.split("\\s+", -1)), file))
        .or(() -> given.filter(lattice -> lattice.dimension() == Storage.DIRECTIONS))
        .orElseThrow(
            () ->
                new BadInputException(
                    file
                        + " does not say what its extents are; give all four in `lattice`, in the"
                        + " order x, y, z, t"));
  }

  /**
   * Whatever the records leave unsaid is taken from the theory, and from the length of the data.
   */
  private Storage storage(LimeRecords.Entry data, GaugeGroup given, Optional<Lattice> lattice) {
    String colours =
        LimeRecords.element(ildg, "field")
            .map(name -> name.replaceAll("^su(\\d)gauge$", "$1"))
            .or(() -> LimeRecords.element(scidac, "colors"))
            .orElse(String.valueOf(given.colours()));
    String precision = LimeRecords.element(ildg + scidac, "precision").orElse("");
    if (!colours.matches("[23]") || !precision.matches("32|64|F|D|")) {
      throw new BadInputException(
          file
              + " is not a field of SU(2) or SU(3) links in single or double precision; give one"
              + " that is");
    }
    UnitaryLinks space =
        new UnitaryLinks(colours.equals("2") ? GaugeGroup.SU2 : GaugeGroup.SU3, lattice(lattice));
    int rows =
        LimeRecords.element(ildg, "rows")
            .filter(String.valueOf(space.group().colours() - 1)::equals)
            .map(Integer::valueOf)
            .orElse(space.group().colours());
    Storage single = new Storage(space, data.start(), rows, Float.BYTES, ByteOrder.BIG_ENDIAN);
    if (precision.isEmpty()
        && data.length() != single.length()
        && data.length() != 2 * single.length()) {
      throw new BadInputException(
          Text.format(
              "%s holds %d bytes of links, which are no field of SU(%s) on %s; check `theory` and"
                  + " `lattice`",
              file, data.length(), colours, space.lattice()));
    }
    boolean isSingle =
        precision.isEmpty() ? data.length() == single.length() : precision.matches("32|F");
    int bytes = isSingle ? Float.BYTES : Double.BYTES;
    return new Storage(space, data.start(), rows, bytes, single.order())
        .fittedTo(data.length(), file);
  }

  private Claims claims() throws IOException {
    String checksum = records.text(CHECKSUM);
    int[] sums =
        Stream.of("suma", "sumb")
            .filter(unused -> !records.of(CHECKSUM).isEmpty())
            .mapToInt(name -> Checksum.parse(LimeRecords.element(checksum, name).orElse(""), file))
            .toArray();
    String notes = records.text("grid-format") + records.text("xlf-info");
    String info = records.text("scidac-record-xml");
    records.text("scidac-file-xml");
    // MILC states the spatial and the temporal plaquette, and does not divide them by 3.
    Optional<BigDecimal> milc =
        stated(info, "gauge.ssplaq")
            .flatMap(
                spatial ->
                    stated(info, "gauge.stplaq")
                        .map(
                            temporal ->
                                spatial
                                    .add(temporal)
                                    .divide(BigDecimal.valueOf(6), RoundingMode.HALF_EVEN)));
    // Codes that do not measure it write 0.
    return new Claims(
        Checksum::scidac,
        sums,
        stated(notes, "plaquette").or(() -> milc).filter(value -> value.signum() != 0),
        stated(notes, "link_trace").filter(value -> value.signum() != 0),
        true,
        !records.of(WEIGHT).isEmpty(),
        stamp(notes));
  }

  /** From the notes of Grid or tmLQCD, and from the logical file name without its numbers. */
  private Stamp stamp(String notes) throws IOException {
    return Stamp.of(
        LimeRecords.element(notes, "ensemble_id").orElse(""),
        Names.series(records.text("ildg-data-lfn").trim()),
        found(notes, "sequence_number").or(() -> found(notes, "trajectory nr")).orElse(""));
  }

  private Optional<BigDecimal> stated(String text, String name) {
    return found(text, name).map(value -> Claims.number(value, name, file));
  }

  /** A number in an element of this name, or after the name and an equals sign. */
  private static Optional<String> found(String text, String name) {
    return LimeRecords.element(text, name)
        .or(
            () ->
                Pattern.compile(Pattern.quote(name) + " {0,8}= {0,8}([-+.0-9eE]{1,60})")
                    .matcher(text)
                    .results()
                    .findFirst()
                    .map(match -> match.group(1)));
  }

  /**
   * The four records that Grid needs, in one message. Without SciDAC's own, MILC and Chroma take it
   * as plain ILDG.
   */
  static void write(OutgoingField field, OutputStream out) throws IOException {
    UnitaryLinks space = field.space();
    int[] extents = space.lattice().extents();
    LimeRecords.write(
        out,
        "ildg-format",
        LimeRecords.BEGINS_MESSAGE,
        PROLOGUE
            + Text.format(
                "<ildgFormat"
                    + " xmlns=\"http://www.lqcd.org/ildg\"><version>1.0</version><field>su%dgauge</field><precision>64</precision><lx>%d</lx><ly>%d</ly><lz>%d</lz><lt>%d</lt></ildgFormat>",
                space.group().colours(), extents[0], extents[1], extents[2], extents[3]));
    LimeRecords.write(
        out, "ildg-data-lfn", 0, "lfn://latdiff/" + field.ensemble() + "/" + field.index());
    LimeRecords.writeHeader(out, ILDG_DATA, 0, field.storage().length());
    Checksum checksum = Checksum.scidac();
    field.write(checksum, out);
    LimeRecords.write(
        out,
        CHECKSUM,
        LimeRecords.ENDS_MESSAGE,
        PROLOGUE
            + Text.format(
                "<scidacChecksum><version>1.0</version><suma>%x</suma><sumb>%x</sumb></scidacChecksum>",
                checksum.sums[0], checksum.sums[1]));
    if (field.logWeight().isPresent()) {
      LimeRecords.write(
          out,
          WEIGHT,
          LimeRecords.BEGINS_MESSAGE | LimeRecords.ENDS_MESSAGE,
          String.valueOf(field.logWeight().getAsDouble()));
    }
  }
}
