package org.latdiff.cli.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.SuN;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

class GaugeFilesTest {
  private static final String SU3 = " --theory su3 --beta 2 -o @out";
  private static final String WHOLE = "DATATYPE = 4D_SU3_GAUGE_3x3\nFLOATING_POINT = IEEE64BIG";
  private static final String DOUBLES = "<field>su3gauge</field><precision>64</precision>";

  @TempDir Path folder;

  private static SuN theory(int colours) {
    return SuN.of(colours, Lattice.of(GaugeFiles.EXTENTS), 2);
  }

  private static double[] field(int colours) {
    return Spaces.of(theory(colours)).hot(Rng.of(1, "links", 0));
  }

  private static byte[] doubles() {
    return GaugeFiles.links(field(3), 3, 3, 8, BIG_ENDIAN);
  }

  private static double plaquette() {
    return SuN.PLAQUETTE.measurements().get(0).of(theory(3), field(3));
  }

  private static Arguments nersc(int colours, int rows, int bytes, ByteOrder order, String keys) {
    return Arguments.of(
        colours,
        "",
        GaugeFiles.nersc(
            keys, GaugeFiles.links(field(colours), colours, rows, bytes, order), order));
  }

  static Stream<Arguments> sound() {
    return Stream.of(
        nersc(3, 3, 8, BIG_ENDIAN, WHOLE + "\nPLAQUETTE = " + plaquette()),
        nersc(3, 2, 4, BIG_ENDIAN, "DATATYPE = 4D_SU3_GAUGE"),
        nersc(3, 3, 4, LITTLE_ENDIAN, "DATATYPE = 4D_SU3_GAUGE_3X3\nFLOATING_POINT = IEEE32"),
        nersc(3, 2, 8, BIG_ENDIAN, "DATATYPE = 4D_SU3_GAUGE\nFLOATING_POINT = IEEE64"),
        nersc(2, 1, 8, LITTLE_ENDIAN, "DATATYPE = 4D_SU2_GAUGE\nFLOATING_POINT = IEEE64LITTLE"),
        nersc(2, 2, 8, BIG_ENDIAN, WHOLE),
        Arguments.of(3, "", GaugeFiles.milc(field(3), LITTLE_ENDIAN, false)),
        Arguments.of(3, "", GaugeFiles.milc(field(3), BIG_ENDIAN, true)),
        Arguments.of(3, "", GaugeFiles.gzipped(GaugeFiles.milc(field(3), BIG_ENDIAN, true))),
        Arguments.of(3, "", GaugeFiles.gzipped(GaugeFiles.ildg("", DOUBLES, doubles()))),
        Arguments.of(
            3,
            "",
            GaugeFiles.joined(GaugeFiles.ildg("", DOUBLES, doubles()), GaugeFiles.ascii("\n"))),
        Arguments.of(
            3, "", GaugeFiles.joined(GaugeFiles.ildg("", DOUBLES, doubles()), new byte[512])),
        Arguments.of(
            3,
            "",
            GaugeFiles.joined(
                GaugeFiles.nersc(WHOLE, doubles(), BIG_ENDIAN), GaugeFiles.ascii("\r\n"))),
        Arguments.of(3, "", GaugeFiles.ildg("<a b=\"unclosed>", DOUBLES, doubles())),
        Arguments.of(
            2, "", GaugeFiles.ildg("", DOUBLES, GaugeFiles.links(field(2), 2, 2, 8, BIG_ENDIAN))),
        Arguments.of(3, "", GaugeFiles.scidac(GaugeFiles.links(field(3), 3, 3, 4, BIG_ENDIAN))),
        Arguments.of(3, " --lattice 2x3x2x4", GaugeFiles.record("ildg-binary-data", doubles())));
  }

  private Outcome imported(byte[] bytes, String flags) throws IOException {
    Files.write(folder.resolve("field"), bytes);
    return Outcome.of(folder, "import @field" + flags);
  }

  @ParameterizedTest
  @MethodSource("sound")
  void eachFormatGivesTheSameField(int colours, String flags, byte[] bytes) throws IOException {
    assertThat(imported(bytes, " --theory su" + colours + " --beta 2 -o @out" + flags).status())
        .isZero();
    assertThat(EnsembleFiles.read(folder.resolve("out")).field(0))
        .containsExactly(field(colours), within(3e-7));
    assertThat(
            Outcome.ok(folder, "measure @out --json")
                .json()
                .at("/observables/plaquette/value")
                .asDouble())
        .isCloseTo(
            SuN.PLAQUETTE.measurements().get(0).of(theory(colours), field(colours)), within(1e-7));
  }

  private static byte[] flipped(byte[] bytes) {
    bytes[bytes.length / 2] ^= 1;
    return bytes;
  }

  static Stream<Arguments> unsound() {
    byte[] nersc = GaugeFiles.nersc(WHOLE, doubles(), BIG_ENDIAN);
    byte[] ildg = GaugeFiles.ildg("", DOUBLES, doubles());
    byte[] milc = GaugeFiles.milc(field(3), BIG_ENDIAN, false);
    double[] stretched = field(3);
    stretched[100] += 0.01;
    return Stream.of(
        Arguments.of("cut short", Arrays.copyOf(nersc, nersc.length - 8)),
        Arguments.of("cut short", Arrays.copyOf(nersc, 40)),
        Arguments.of("cut short", Arrays.copyOf(ildg, ildg.length - 20)),
        Arguments.of("cut short", Arrays.copyOf(milc, 1000)),
        Arguments.of("checksum", flipped(nersc.clone())),
        Arguments.of("checksum", flipped(ildg.clone())),
        Arguments.of("checksum", flipped(milc.clone())),
        Arguments.of(
            "plaquette",
            GaugeFiles.nersc(
                WHOLE + "\nPLAQUETTE = " + (plaquette() + 1e-4), doubles(), BIG_ENDIAN)),
        Arguments.of(
            "plaquette",
            GaugeFiles.joined(
                GaugeFiles.record("xlf-info", GaugeFiles.ascii("plaquette = 0.5")),
                Arrays.copyOf(
                    ildg,
                    ildg.length
                        - GaugeFiles.record("", GaugeFiles.ascii(GaugeFiles.checksum(doubles())))
                            .length))),
        Arguments.of("cut short", Arrays.copyOf(GaugeFiles.gzipped(nersc), 9000)),
        Arguments.of("cut short", GaugeFiles.joined(ildg, GaugeFiles.ascii("Eg"))),
        Arguments.of(
            "random generator",
            GaugeFiles.ascii("BEGIN_HEADER\nDATATYPE = RANLUX48\nEND_HEADER\n")),
        Arguments.of(
            "link trace", GaugeFiles.nersc(WHOLE + "\nLINK_TRACE = 0.5", doubles(), BIG_ENDIAN)),
        Arguments.of("not unitary", GaugeFiles.milc(stretched, BIG_ENDIAN, false)),
        Arguments.of(
            "external entity",
            GaugeFiles.ildg(
                "<!DOCTYPE a [<!ENTITY b SYSTEM \"secret.txt\">]>", DOUBLES, doubles())),
        Arguments.of("--lattice", GaugeFiles.record("ildg-binary-data", doubles())),
        Arguments.of(
            "SU(2)",
            GaugeFiles.ildg("", DOUBLES, GaugeFiles.links(field(2), 2, 2, 8, BIG_ENDIAN))));
  }

  @ParameterizedTest
  @MethodSource("unsound")
  void aFaultIsNamedAndLeavesNothing(String cause, byte[] bytes) throws IOException {
    imported(bytes, SU3).assertRefused(cause);
    assertThat(Disk.names(folder)).containsExactly("field");
  }

  private List<String> warnings() {
    return Outcome.ok(folder, "measure @out --json")
        .json()
        .at("/checks")
        .findValuesAsString("code");
  }

  @Test
  void checksumsOfZeroAreNone() throws IOException {
    byte[] milc = GaugeFiles.milc(field(3), BIG_ENDIAN, false);
    Arrays.fill(milc, 88, 96, (byte) 0);
    assertThat(imported(milc, SU3).status()).isZero();
    assertThat(warnings()).contains("no-checksum");
    assertThat(EnsembleFiles.read(folder.resolve("out")).field(0))
        .containsExactly(field(3), within(3e-7));
  }

  @ParameterizedTest
  @CsvSource({"0.02, earlier field", "0.5, the order of its links"})
  void aChecksumOutweighsANote(double shift, String advice) throws IOException {
    byte[] note =
        GaugeFiles.ascii("\n plaquette = " + (plaquette() + shift) + "\n trajectory nr = 7\n");
    Outcome outcome =
        imported(
            GaugeFiles.joined(
                GaugeFiles.record("xlf-info", note), GaugeFiles.ildg("", DOUBLES, doubles())),
            SU3);
    assertThat(outcome.err()).contains("passes its checksum", advice);
    assertThat(warnings()).contains("stale-header");
  }

  @Test
  void openQcdHasItsLinksAtTheOddSites() throws IOException {
    SuN theory = SuN.of(3, Lattice.of(4, 6, 2, 8), 2);
    double[] links = Spaces.of(theory).hot(Rng.of(1, "links", 0));
    double plaquette = SuN.PLAQUETTE.measurements().get(0).of(theory, links);
    int[] extents = theory.lattice().extents();
    byte[] file = GaugeFiles.openQcd(links, extents, plaquette);
    imported(Arrays.copyOf(file, 5000), SU3).assertRefused("cut short");
    imported(GaugeFiles.openQcd(links, extents, plaquette + 1e-3), SU3).assertRefused("plaquette");
    Fuzz.run(folder, file, 32, 30, "import @fuzzed" + SU3);
    assertThat(imported(file, SU3).err()).contains("openQCD", "4x6x2x8");
    assertThat(EnsembleFiles.read(folder.resolve("out")).field(0))
        .containsExactly(links, within(3e-7));

    IntStream.range(0, theory.lattice().volume())
        .filter(site -> theory.lattice().coordinate(site, 3) == 7)
        .map(site -> 18 * (3 * theory.lattice().volume() + site))
        .forEach(at -> Arrays.fill(links, at, at + 18, 0));
    imported(GaugeFiles.openQcd(links, extents, plaquette), SU3).assertRefused("open boundaries");
  }

  /** The damage is aimed at the headers, as a checksum catches any in the data. */
  @Test
  void damageNeverCrashesAParser() throws IOException {
    for (byte[] sound :
        List.of(
            GaugeFiles.nersc(WHOLE + "\nPLAQUETTE = " + plaquette(), doubles(), BIG_ENDIAN),
            GaugeFiles.ildg("", DOUBLES, doubles()),
            GaugeFiles.milc(field(3), BIG_ENDIAN, true))) {
      Fuzz.run(folder, sound, 600, 80, "import @fuzzed" + SU3);
    }
  }

  @Test
  void exportedFilesHoldTheFieldsAndTheirChecksums() throws IOException {
    Outcome.ok(folder, "generate --theory su3 --lattice 2x3x2x4 --beta 2 -n 24 -o @chain");
    Ensemble chain = EnsembleFiles.read(folder.resolve("chain"));
    for (String format : List.of("nersc", "ildg")) {
      Outcome.ok(folder, "export @chain --format " + format + " -o @" + format);
      assertThat(Disk.names(folder.resolve(format))).hasSize(24);
      byte[] file = Files.readAllBytes(folder.resolve(format + "/field-00023." + format));
      String text = new String(file, StandardCharsets.ISO_8859_1);
      int start =
          format.equals("nersc")
              ? text.indexOf("END_HEADER\n") + 11
              : text.indexOf("ildg-binary-data") + 128;
      byte[] data = Arrays.copyOfRange(file, start, start + doubles().length);
      assertThat(text)
          .contains(
              format.equals("nersc")
                  ? Text.format(
                      "CHECKSUM = %08x", Arrays.stream(GaugeFiles.words(data, BIG_ENDIAN)).sum())
                  : GaugeFiles.checksum(data));

      Outcome.ok(
          folder,
          "import @" + format + " --theory su3 --beta 2 --chains 2 --skip 1 -o @back-" + format);
      assertThat(EnsembleFiles.read(folder.resolve("back-" + format)).field(11))
          .containsExactly(chain.field(13), within(3e-7));
    }
    Files.delete(folder.resolve("ildg/field-00003.ildg"));
    Outcome.ok(folder, "export @chain --format ildg -o @ildg");
    assertThat(Disk.names(folder.resolve("ildg"))).hasSize(24);
    Outcome.of(folder, "export @back-ildg --format ildg -o @ildg").assertRefused("other work");
  }

  @Test
  void aNerscHeaderHoldsForTheDoublesThatFollowIt() throws IOException {
    imported(GaugeFiles.milc(field(3), BIG_ENDIAN, false), SU3);
    Outcome.ok(folder, "export @out -o @files");
    byte[] file = Files.readAllBytes(folder.resolve("files/field-00000.nersc"));
    int start = file.length - doubles().length;
    Properties header = new Properties();
    header.load(new ByteArrayInputStream(file, 0, start));
    // A field that counts its own elements shows where a file has each of them.
    double[] links = IntStream.range(0, field(3).length).asDoubleStream().toArray();
    ByteBuffer places = ByteBuffer.wrap(GaugeFiles.links(links, 3, 3, 8, BIG_ENDIAN));
    ByteBuffer data = ByteBuffer.wrap(file).position(start);
    while (data.hasRemaining()) {
      links[(int) places.getDouble()] = data.getDouble();
    }
    double trace =
        IntStream.range(0, links.length)
            .filter(k -> k % 18 % 8 == 0)
            .mapToDouble(k -> links[k])
            .average()
            .orElseThrow();
    assertThat(Double.parseDouble(header.getProperty("LINK_TRACE")))
        .isCloseTo(trace, withinPercentage(1e-10));
    assertThat(Double.parseDouble(header.getProperty("PLAQUETTE")))
        .isCloseTo(
            SuN.PLAQUETTE.measurements().get(0).of(theory(3), links), withinPercentage(1e-10));
    assertThat(header.getProperty("SEQUENCE_NUMBER")).isEqualTo("1");
  }

  @ParameterizedTest
  @ValueSource(strings = {"nersc", "ildg"})
  void exportWritesADamagedFileAgain(String format) throws IOException {
    imported(GaugeFiles.milc(field(3), BIG_ENDIAN, false), SU3);
    String line = "export @out --format " + format + " -o @files";
    Outcome.ok(folder, line);
    Path file = folder.resolve("files/field-00000." + format);
    byte[] sound = Files.readAllBytes(file);
    for (byte[] damaged :
        List.of(
            new byte[0],
            Arrays.copyOf(sound, 100),
            Arrays.copyOf(sound, sound.length - 1),
            new byte[sound.length],
            flipped(sound.clone()))) {
      Files.write(file, damaged);
      assertThat(Outcome.ok(folder, line).err()).doesNotContain("already done");
      assertThat(file).hasBinaryContent(sound);
    }
    assertThat(Outcome.ok(folder, line).err()).contains("already done");
    Files.copy(folder.resolve("field"), file, StandardCopyOption.REPLACE_EXISTING);
    Outcome.of(folder, line).assertRefused("other work");
  }

  @Test
  void drawsLeaveAndReturnWithAWarning() {
    Outcome.ok(folder, "generate --theory su2 --lattice 2x2x2x2 --beta 1 -n 64 -o @chain");
    Outcome.ok(folder, "train @chain --updates 4 -o @model");
    Outcome.ok(folder, "sample @model -n 3 --steps 4 -o @drawn");
    assertThat(Outcome.ok(folder, "export @drawn -o @files").err()).contains("--save-chain");
    assertThat(Outcome.ok(folder, "import @files --theory su2 --beta 1 -o @back").err())
        .contains("a model's draws");
    Outcome.ok(folder, "generate --theory su2 --lattice 2x2 --beta 1 -n 8 -o @flat");
    Outcome.of(folder, "export @flat -o @none").assertRefused("four dimensions");
  }

  @Test
  void theDataTellAnExtentOfFourFromTheDirections() throws IOException {
    Outcome.ok(
        folder,
        "generate --theory su2 --lattice 3x3x3x4 --beta 2 -n 2 --thermalisation 20 --thinning 1 -o"
            + " @chain");
    Files.copy(folder.resolve("chain/configs.npy"), folder.resolve("links.npy"));
    assertThat(Outcome.ok(folder, "import @links.npy --theory su2 --beta 2 -o @same").err())
        .contains("on 3x3x3x4");
    Outcome.of(folder, "import @links.npy --theory su2 --beta 0 -o @open")
        .assertRefused("--direction-axis");
  }

  @Test
  void complexArraysAreImportedAndHeldToTheAction() throws IOException {
    Outcome.ok(folder, "generate --theory su3 --lattice 4x6 --beta 5 -n 256 -o @chain");
    Files.copy(folder.resolve("chain/configs.npy"), folder.resolve("links.npy"));
    assertThat(Disk.opening(folder.resolve("links.npy"))).contains("<c8", "(256, 2, 4, 6, 3, 3)");
    assertThat(Outcome.ok(folder, "import @links.npy --theory su3 --beta 5 -o @same").err())
        .doesNotContain("warning");
    assertThat(folder.resolve("same/configs.npy"))
        .hasSameBinaryContentAs(folder.resolve("links.npy"));
    assertThat(Outcome.ok(folder, "import @links.npy --theory su3 --beta 2.5 -o @wrong").err())
        .containsPattern("beta = (4\\.9|5\\.0)");

    byte[] bytes = Files.readAllBytes(folder.resolve("links.npy"));
    bytes[bytes.length - 1] ^= (byte) 0x80;
    imported(bytes, SU3).assertRefused("configuration 255", "not unitary");
  }
}
