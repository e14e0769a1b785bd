package org.latdiff.cli.internal;

import static java.nio.ByteOrder.BIG_ENDIAN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.SuN;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

/** Many files, with all else that a run leaves beside them. Each field is known by a number. */
class ImportDirectoryTest {
  private static final SuN SU2 = SuN.of(2, Lattice.of(GaugeFiles.EXTENTS), 0);

  enum Format {
    NERSC,
    ILDG,
    NPY,
    NPZ;

    boolean isArray() {
      return this == NPY || this == NPZ;
    }

    byte[] bytes(int id, String keys) throws IOException {
      double[] field = field(id);
      byte[] array = Npy.of("<f8", 4, 4).bytes(k -> field[k]);
      byte[] links = GaugeFiles.links(field, 2, 2, 8, BIG_ENDIAN);
      return switch (this) {
        case NERSC ->
            GaugeFiles.nersc(
                "DATATYPE = 4D_SU2_GAUGE_2x2\nFLOATING_POINT = IEEE64BIG\n" + keys,
                links,
                BIG_ENDIAN);
        case ILDG -> GaugeFiles.ildg("", "<field>su2gauge</field>", links);
        case NPY -> array;
        case NPZ -> Npy.zip(Map.of("phi.npy", array), 9);
      };
    }

    String flags() {
      return isArray() ? " --theory phi4 --kappa 0.3 --lambda 1" : " --theory su2 --beta 0";
    }
  }

  /** What a directory may hold, besides the plain files of a chain. */
  enum Entry {
    FIELD,
    GZIPPED,
    SECOND_STREAM,
    STRAY_FIELD,
    EMPTY,
    ZEROED,
    BROKEN_GZIP,
    LOG,
    HISTORY,
    GENERATOR,
    HIDDEN,
    UNFINISHED,
    SUBFOLDER,
    COPY,
    HARD_LINK,
    LINK,
    DEAD_LINK
  }

  private Path folder = Path.of("");

  @BeforeEach
  void open(@TempDir Path folder) {
    this.folder = folder;
  }

  private static double[] field(int id) {
    return Spaces.of(SU2).hot(Rng.of(1, "links", id));
  }

  private Path write(String name, byte[] bytes) throws IOException {
    Path file = folder.resolve("in").resolve(name);
    Files.createDirectories(file.getParent());
    return Files.write(file, bytes);
  }

  private Outcome run(Format format, String words) {
    Disk.deleteTree(folder.resolve("out"));
    return Outcome.ok(folder, "import " + words + format.flags() + " -o @out");
  }

  private StoredEnsemble imported() {
    return StoredEnsemble.of(EnsembleFiles.read(folder.resolve("out")));
  }

  /** The number of each field of the ensemble. */
  private List<Integer> ids() {
    StoredEnsemble read = imported();
    List<Float> firsts = IntStream.range(0, 40).mapToObj(id -> (float) field(id)[0]).toList();
    return IntStream.range(0, read.size())
        .mapToObj(n -> firsts.indexOf((float) read.field(n)[0]))
        .toList();
  }

  private List<String> codes() {
    return imported().provenance().warnings().stream().map(Warning::code).toList();
  }

  private static List<Integer> upTo(int count) {
    return IntStream.range(0, count).boxed().toList();
  }

  private Path put(Entry entry, Format format, int id) throws IOException {
    byte[] bytes = format.bytes(id, "");
    Path first = folder.resolve("in/cfg.0");
    Path other = folder.resolve("in/" + (char) ('a' + id) + "latest");
    return switch (entry) {
      case FIELD -> write("cfg." + id, bytes);
      case GZIPPED -> write("cfg." + id + ".gz", GaugeFiles.gzipped(bytes));
      case SECOND_STREAM -> write("cfg." + id + "b", bytes);
      case STRAY_FIELD -> Files.write(other, bytes);
      case EMPTY -> write("cfg." + id, new byte[0]);
      case ZEROED -> write("cfg." + id, GaugeFiles.joined(new byte[512], bytes));
      case BROKEN_GZIP -> write("cfg." + id + ".gz", new byte[] {0x1F, (byte) 0x8B, 8});
      case LOG -> write("cfg." + id + ".info", GaugeFiles.ascii("nx = 2\n"));
      case HISTORY -> write("plaquette" + id + ".npy", Npy.of("<f8", 9).bytes(k -> k));
      case GENERATOR ->
          write("rng." + id, GaugeFiles.ascii("BEGIN_HEADER\nDATATYPE = SITMO\nEND_HEADER\n"));
      case HIDDEN -> write(".cfg." + id, bytes);
      case UNFINISHED -> write("cfg." + id + ".partial", bytes);
      case SUBFOLDER -> Objects.requireNonNull(write("old" + id + "/cfg.1", bytes).getParent());
      case COPY -> Files.copy(first, other);
      case HARD_LINK -> Files.createLink(other, first);
      case LINK -> Files.createSymbolicLink(other, first);
      case DEAD_LINK -> Files.createSymbolicLink(folder.resolve("in/cfg." + id), other);
    };
  }

  @Property(tries = 60, seed = "1")
  void eachFileIsUsedOnceOrNamed(@ForAll Format format, @ForAll @Size(max = 10) List<Entry> more)
      throws IOException {
    folder = Files.createTempDirectory("directory");
    try {
      List<Entry> entries = new ArrayList<>(List.of(Entry.FIELD, Entry.FIELD));
      entries.addAll(more);
      Map<Integer, String> names = new TreeMap<>();
      for (int id = 0; id < entries.size(); id++) {
        names.put(id, put(entries.get(id), format, id).getFileName().toString());
      }
      run(format, "@in");
      List<Integer> used = ids();
      String told = imported().provenance().warnings().toString();

      assertThat(used).doesNotHaveDuplicates().contains(0);
      names.forEach(
          (id, name) -> {
            Entry entry = entries.get(id);
            if (entry == Entry.FIELD || entry == Entry.GZIPPED) {
              assertThat(used).contains(id);
            } else if (!used.contains(id)) {
              assertThat(told).containsPattern(" " + Pattern.quote(name) + "[, ]");
            }
          });
    } finally {
      Disk.deleteTree(folder);
    }
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void aGapIsADoubtAndOtherFilesAreANote(Format format) throws IOException {
    for (int id = 0; id < 14; id++) {
      put(id == 1 ? Entry.GZIPPED : Entry.FIELD, format, id);
      put(Entry.GENERATOR, format, id);
    }
    assertThat(run(format, "@in").err()).contains("rng.0 to rng.13 (14 in all)");
    assertThat(ids()).isEqualTo(upTo(14));
    assertThat(codes()).contains("left-out").doesNotContain("missing-fields");

    put(Entry.EMPTY, format, 14);
    run(format, "@in");
    assertThat(imported().provenance().warnings())
        .anyMatch(warning -> warning.isDoubt() && warning.text().contains("cfg.14"));
  }

  /** In a name or a header, N counts from 1, S is the stream's digit, and L its letter. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "NPY | cfg_N_L.npy | | 9,9",
        "NPY | cfg_N_S.npy | | 9,9",
        "NPZ | cfg_S_N.npz | | 9,9",
        "NPY | cfg_N_trajN0_S.npy | | 9,9",
        "ILDG | l24b57L.N0 | | 9,9",
        "ILDG | b5.7rSnN | | 9,9",
        "NERSC | cfg.NS | ENSEMBLE_ID = L | 9,9",
        "NERSC | cfg.NS | ENSEMBLE_ID = idNS,ENSEMBLE_LABEL = L | 9,9",
        "NERSC | cfg.SN | ENSEMBLE_ID = X17000000SN | 18",
        "NERSC | cfg.SN | ENSEMBLE_ID = UKQCD,SEQUENCE_NUMBER = 1 | 18",
        "NERSC | cfg.NS | SEQUENCE_NUMBER = SN | 18",
        "NPY | jobS_cfgSN.npy | | 18"
      })
  void streamsAreToldApartByNamesOrHeaders(Format format, String name, String keys, String lengths)
      throws IOException {
    for (int id = 0; id < 18; id++) {
      String header = Objects.toString(keys, "").replace(',', '\n');
      write(spelt(name, id), format.bytes(id, spelt(header, id)));
    }
    run(format, "@in");
    assertThat(ids()).isEqualTo(upTo(18));
    assertThat(imported().histories().toString().replace(" ", "")).isEqualTo("[" + lengths + "]");
    assertThat(codes()).doesNotContain("doubtful-chains");
  }

  /** The keys of a header stay as they are. */
  private static String spelt(String text, int id) {
    Map<String, String> parts =
        Map.of("N", "" + (1 + id % 9), "S", "" + id / 9, "L", id < 9 ? "a" : "b");
    return Pattern.compile("[A-Z_]+ =|X|UKQCD|[NSL]")
        .matcher(text)
        .replaceAll(match -> parts.getOrDefault(match.group(), match.group()));
  }

  @Test
  void directoriesAreStreamsThatMayDifferInLength() throws IOException {
    for (int id = 0; id < 7; id++) {
      write("part" + id / 4 + "/cfg" + id % 4, Format.NPY.bytes(id, ""));
    }
    Outcome.of(folder, "import @in -o @out" + Format.NPY.flags())
        .assertRefused("part0, part1", "directory");
    run(Format.NPY, "@in/part0 @in/part1 --skip 1");
    assertThat(ids()).containsExactly(1, 2, 3, 5, 6);
    assertThat(imported().histories()).containsExactly(3, 2);
    run(Format.NPY, "@in/part0 @in/part1 --chains 1");
    assertThat(imported().histories()).containsExactly(7);
  }

  @Test
  void theNumberOfChainsSettlesWhichNumberCounts() throws IOException {
    for (int id = 0; id < 12; id++) {
      write("cfg_" + id % 3 + "_" + id / 3, Format.NPY.bytes(id, ""));
    }
    run(Format.NPY, "@in");
    assertThat(codes()).contains("doubtful-chains");
    run(Format.NPY, "@in --chains 4");
    assertThat(ids()).isEqualTo(upTo(12));
    assertThat(codes()).doesNotContain("doubtful-chains");
    run(Format.NPY, "@in --chains 2");
    assertThat(imported().histories()).containsExactly(6, 6);
  }

  @Test
  void runsThatOnlyTheirSequenceNumbersBetrayAreDoubted() throws IOException {
    for (int id = 0; id < 6; id++) {
      write("cfg." + id, Format.NERSC.bytes(id, "SEQUENCE_NUMBER = " + id / 2));
    }
    assertThat(run(Format.NERSC, "@in").err()).contains("cfg.0, cfg.1 state the same sequence");
  }

  @ParameterizedTest
  @EnumSource(Format.class)
  void aRejectionIsKeptAndACopyIsNot(Format format) throws IOException {
    List<Integer> chain = List.of(0, 1, 1, 1, 2, 3, 4);
    for (int step = 0; step < chain.size(); step++) {
      write("conf." + step, format.bytes(chain.get(step), ""));
    }
    write("conf.9", format.bytes(2, ""));
    write("backup", format.bytes(3, ""));
    write("conf.6.gz", GaugeFiles.gzipped(format.bytes(4, "")));
    write("conf.save", (format.isArray() ? Format.NPY : Format.ILDG).bytes(4, ""));
    assertThat(run(format, "@in").err())
        .contains("kept conf.2", ", conf.3", "conf.9", "backup", "conf.6.gz", "conf.save");
    assertThat(ids()).isEqualTo(chain);
  }

  @Test
  void anEarlierStateOfAGrowingArrayIsACopy() throws IOException {
    write("backup.npy", Npy.of("<f4", 2, 4, 4).bytes(k -> field(k / 16)[k % 16]));
    write("run.npy", Npy.of("<f8", 5, 4, 4).bytes(k -> field(k / 16)[k % 16]));
    assertThat(run(Format.NPY, "@in").err()).contains("left out backup.npy");
    assertThat(ids()).isEqualTo(upTo(5));
  }

  @Test
  void weightsThatAreLeftOutStillMarkDraws() throws IOException {
    for (int id = 0; id < 3; id++) {
      put(Entry.FIELD, Format.NPY, id);
      write("logq." + id + ".npy", Npy.of("<f8", 1).bytes(k -> 1));
    }
    run(Format.NPY, "@in");
    assertThat(codes()).contains("unweighted-draws");
  }
}
