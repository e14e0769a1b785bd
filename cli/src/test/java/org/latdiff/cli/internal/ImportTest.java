package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Resources;

/**
 * Layouts and formats. Elements are compared one by one, since a sum cannot see a transposition.
 */
class ImportTest {
  private static final String PHI4 = " --theory phi4 --kappa 0.3 --lambda 1 -o @out";
  private static final String U1 = " --theory u1 --beta 1 -o @out";

  @TempDir Path folder;

  private void write(String name, byte[] bytes) throws IOException {
    Files.write(folder.resolve(name), bytes);
  }

  private static byte[] ramps() {
    return Resources.bytes(ImportTest.class, "/ramps.h5");
  }

  private Outcome assertRamp(String line, String lattice, int fields, double slope) {
    Outcome outcome = Outcome.ok(folder, "import " + line);
    Ensemble read = EnsembleFiles.read(folder.resolve("out"));
    assertThat(read.theory().lattice()).hasToString(lattice);
    double[] all =
        IntStream.range(0, read.size())
            .mapToObj(read::field)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    assertThat(all)
        .containsExactly(
            IntStream.range(0, fields * read.theory().fieldSize())
                .mapToDouble(k -> slope * k)
                .toArray(),
            within(1e-6));
    return outcome;
  }

  @ParameterizedTest
  @CsvSource({"<f4, false, 1", ">f8, true, 2", ">f4, false, 3", "<i2, true, 1"})
  void anyTypeOrderAndVersion(String type, boolean fortran, int version) throws IOException {
    write("a.npy", new Npy(type, fortran, version, List.of(5, 1, 3, 4)).bytes(k -> k));
    assertThat(assertRamp("@a.npy" + PHI4, "3x4", 5, 1).err())
        .contains("(configuration, channel, L0, L1)", "do not fit");
  }

  @ParameterizedTest
  @ValueSource(strings = {"chunked", "/packed", "plain"})
  void hdf5InAnyStorage(String dataset) throws IOException {
    write("a.dat", ramps());
    assertRamp("@a.dat --dataset " + dataset + PHI4, "5x3", 7, 1);
  }

  @Test
  void theOnlyDatasetThatFitsIsChosen() throws IOException {
    write("a.h5", ramps());
    Outcome.of(folder, "import @a.h5" + PHI4).assertRefused("/chunked", "/packed", "--dataset");
    assertThat(assertRamp("@a.h5" + U1, "3x4", 5, 1.0 / 64).err()).contains("/links/u", "complex");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 9})
  void npz(int level) throws IOException {
    write(
        "a.npz",
        Npy.zip(
            Map.of(
                "phi.npy",
                Npy.of("<f8", 6, 3, 4).bytes(k -> k),
                "action.npy",
                Npy.of("<f8", 6).bytes(k -> 0)),
            level));
    assertRamp("@a.npz" + PHI4, "3x4", 6, 1);
  }

  @Test
  void everyFormatMayBeGzipped() throws IOException {
    byte[] array = Npy.of("<f8", 7, 5, 3).bytes(k -> k);
    for (byte[] bytes : List.of(array, Npy.zip(Map.of("phi.npy", array), 9), ramps())) {
      write("a.gz", GaugeFiles.gzipped(bytes));
      assertRamp(
          "@a.gz" + (bytes.length == ramps().length ? " --dataset packed" : "") + PHI4,
          "5x3",
          7,
          1);
      Disk.deleteTree(folder.resolve("out"));
      assertThat(Disk.names(folder)).containsExactly("a.gz");
    }
    Fuzz.run(folder, GaugeFiles.gzipped(array), 60, "import @fuzzed" + PHI4);
  }

  @Test
  void oneFileForEachConfigurationInNaturalOrder() throws IOException {
    for (int i = 0; i < 12; i++) {
      int first = 6 * i;
      write("cfg" + i + ".npy", Npy.of("<f4", 2, 3).bytes(k -> first + k));
    }
    assertRamp("@" + PHI4, "2x3", 12, 1);
  }

  @ParameterizedTest
  @CsvSource({
    "<f8, radians, 1",
    "<c16, radians, 1",
    "<f8, pi, 3.141592653589793",
    "<f8, turns, 6.283185307179586"
  })
  void linksWithTheDirectionLastAndAnyRange(String type, String units, double unit)
      throws IOException {
    write(
        "a.npy",
        Npy.of(type, 5, 3, 4, 2)
            .bytes(
                k ->
                    ((k / 24 * 24 + k % 2 * 12 + k % 24 / 2) / 64.0 + 2 * Math.PI * (k % 3))
                        / unit));
    assertRamp("@a.npy --units " + units + U1, "3x4", 5, 1.0 / 64);
  }

  @Test
  void twoReadingsAreNamedWithTheFlagThatDecides() throws IOException {
    write("a.npy", Npy.of("<f4", 5, 2, 3, 2).bytes(k -> k / 64.0));
    Outcome.of(folder, "import @a.npy" + U1).assertRefused("on 3x2", "on 2x3", "--direction-axis");
    assertRamp("@a.npy --direction-axis first" + U1, "3x2", 5, 1.0 / 64);
  }

  static Stream<Arguments> refusals() throws IOException {
    byte[] sound = Npy.of("<f4", 5, 3, 4).bytes(k -> k);
    byte[] boastful =
        new String(sound, StandardCharsets.ISO_8859_1)
            .replace("(5, 3, 4,), }", "(9999999,3,4)")
            .getBytes(StandardCharsets.ISO_8859_1);
    return Stream.of(
        Arguments.of(Arrays.copyOf(sound, sound.length - 1), "cut short"),
        Arguments.of(boastful, "claims"),
        Arguments.of(Npy.zip(Map.of("a.npy", boastful), 9), "claims"),
        Arguments.of(
            Npy.of("<f4", 5, 3, 4).bytes(k -> k == 17 ? Double.NaN : k),
            "element [1, 1, 1] is NaN"),
        Arguments.of(Npy.of("[('a', '<f8')]", 5, 3, 4).bytes(k -> k), "record"),
        Arguments.of(Npy.of("|O", 5, 3, 4).bytes(k -> k), "object dtype"),
        Arguments.of(Npy.zip(Map.of("archive/data.pkl", sound), 0), "torch.load"),
        Arguments.of(Arrays.copyOf(ramps(), 900), "cut short"),
        Arguments.of(new byte[0], "empty"));
  }

  @ParameterizedTest
  @MethodSource("refusals")
  void aBadFileIsRefusedByNameAndLeavesNothing(byte[] bytes, String cause) throws IOException {
    write("bad.dat", bytes);
    Outcome.of(folder, "import @bad.dat" + PHI4).assertRefused("bad.dat", cause);
    assertThat(Disk.names(folder)).containsExactly("bad.dat");
  }

  @Test
  void damageNeverGivesAnythingButACleanRefusal() throws IOException {
    byte[] array = Npy.of("<f4", 5, 2, 2).bytes(k -> k);
    Fuzz.run(folder, array, 400, "import @fuzzed" + PHI4);
    Fuzz.run(folder, Npy.zip(Map.of("a.npy", array), 9), 200, "import @fuzzed" + PHI4);
    Fuzz.run(folder, ramps(), 200, "import @fuzzed --dataset packed" + PHI4);
  }
}
