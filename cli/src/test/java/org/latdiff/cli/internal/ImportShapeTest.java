package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Rng;

/** Arrays with their axes in other orders, and with configurations that are no part of a chain. */
class ImportShapeTest {
  private static final String PHI4 = " --theory phi4 --kappa 0.3 --lambda 1 -o @out";
  private static final String U1 = " --theory u1 --beta 1 -o @out";

  /** The letters stand for chain, configuration, direction, the lattice's axes and a channel. */
  private static final Map<Character, Integer> EXTENTS =
      Map.of('c', 5, 'n', 6, 'd', 2, 'x', 3, 'y', 4, '1', 1);

  private static final Ensemble CHAIN =
      Hmc.of(Phi4.of(Lattice.of(4, 4), 0.5, 0.5)).generate(512, 1);

  @TempDir Path folder;

  private void write(String name, Npy array, IntToDoubleFunction values) throws IOException {
    Files.write(folder.resolve(name), array.bytes(values));
  }

  private static int size(String letters) {
    return letters.chars().map(letter -> EXTENTS.get((char) letter)).reduce(1, Math::multiplyExact);
  }

  /** Writes what counts upwards in the order cndxy, with its axes as the words have them. */
  private void writeRamp(String name, String axes, boolean fortran, int first) throws IOException {
    String letters = axes.replace(" ", "");
    String stored = "cndxy1".replaceAll("[^" + letters + "]", "");
    write(
        name,
        new Npy(
            "<f4", fortran, 1, Arrays.stream(axes.split(" ")).map(ImportShapeTest::size).toList()),
        k -> {
          int index = first;
          for (int i = 0; i < letters.length(); i++) {
            int coordinate = k / size(letters.substring(i + 1)) % EXTENTS.get(letters.charAt(i));
            index += coordinate * size(stored.substring(stored.indexOf(letters.charAt(i)) + 1));
          }
          return ramp(index);
        });
  }

  private static double ramp(int index) {
    return (index + 1) / 256.0;
  }

  private StoredEnsemble imported(String line) {
    Disk.deleteTree(folder.resolve("out"));
    Outcome.ok(folder, "import " + line);
    return StoredEnsemble.of(EnsembleFiles.read(folder.resolve("out")));
  }

  private static double[] values(Ensemble ensemble) {
    return IntStream.range(0, ensemble.size())
        .mapToObj(ensemble::field)
        .flatMapToDouble(Arrays::stream)
        .toArray();
  }

  private static List<String> codes(StoredEnsemble ensemble) {
    return ensemble.provenance().warnings().stream().map(Warning::code).toList();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "n xy | --lattice 3x4",
        "xy n | --lattice 3x4",
        "n 1 xy | --lattice 3x4",
        "x y n | --lattice 3x4",
        "x y n | --axes field,configuration",
        "n c x y | --lattice 3x4 --chains 5",
        "c n x y | --lattice 3x4 --chains 5",
        "n c xy | --lattice 3x4 --chains 5",
        "x y n c | --lattice 3x4 --chains 5",
        "n c x y | --axes configuration,chain,field",
        "n x y c | --axes configuration,field,chain",
        "n d xy | --lattice 3x4",
        "n xy d | --lattice 3x4",
        "n dxy | --lattice 3x4 --direction-axis first",
        "n xyd | --lattice 3x4 --direction-axis last",
        "d x y n | --lattice 3x4",
        "x y d n | --axes field,configuration",
        "n c d x y | --lattice 3x4 --chains 5",
        "c n x y d | --axes chain,configuration,field",
        "n y x | --site-order tx",
        "n yx | --site-order tx --lattice 3x4",
        "y x n | --site-order t,x --lattice 3x4",
        "n d y x | --site-order tx --direction-order xt",
        "n y x d | --site-order tx --swap-directions",
        "n yxd | --site-order tx --direction-order xt --lattice 3x4 --direction-axis last"
      })
  void anyOrderOfAxesWithTheFlagsThatSettleIt(String axes, String flags) throws IOException {
    writeRamp("a.npy", axes, axes.endsWith("n"), 0);
    StoredEnsemble read = imported("@a.npy " + flags + (axes.contains("d") ? U1 : PHI4));
    assertThat(read.theory().lattice()).hasToString("3x4");
    assertThat(read.histories()).isEqualTo(Collections.nCopies(axes.contains("c") ? 5 : 1, 6));
    assertThat(values(read))
        .containsExactly(
            IntStream.range(0, size(axes.replace(" ", "")))
                .mapToDouble(ImportShapeTest::ramp)
                .toArray());
  }

  @Test
  void flattenedLinksCanHaveTheirDirectionsSwapped() throws IOException {
    writeRamp("a.npy", "n xyd", false, 0);
    assertThat(
            values(imported("@a.npy --lattice 3x4 --direction-axis last --swap-directions" + U1)))
        .containsExactly(
            IntStream.range(0, 144).mapToDouble(k -> ramp(k / 24 * 24 + (k + 12) % 24)).toArray());
  }

  /** The array has time first, then y and x, and its directions as t, x and y. */
  @Test
  void timeMayComeFirst() throws IOException {
    write("a.npy", Npy.of("<f4", 2, 3, 5, 4, 4), ImportShapeTest::ramp);
    for (String flags : List.of("", " --swap-directions")) {
      assertThat(imported("@a.npy --lattice 5x4x4" + flags + U1).provenance().warnings())
          .anyMatch(
              warning -> warning.isDoubt() && warning.text().contains("`site-order`, such as tyx"));
    }
    assertThat(codes(imported("@a.npy --site-order xyt" + U1))).doesNotContain("doubtful-time");

    StoredEnsemble read = imported("@a.npy --site-order tyx --direction-order txy" + U1);
    assertThat(codes(read)).doesNotContain("doubtful-time");
    Lattice lattice = Lattice.of(4, 4, 5);
    assertThat(read.theory().lattice()).isEqualTo(lattice);
    for (int link = 0; link < 240; link++) {
      int site = link % 80;
      int direction = (link / 80 + 1) % 3;
      int at =
          ((direction * 5 + lattice.coordinate(site, 2)) * 4 + lattice.coordinate(site, 1)) * 4
              + lattice.coordinate(site, 0);
      assertThat(read.field(0)[link]).isEqualTo(ramp(at));
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 3", "16, 1", "0, 0"})
  void vectorsOfOneLengthAreTakenForSpins(int stride, int axis) throws IOException {
    double[] values = new double[8 * 48];
    Arrays.setAll(values, k -> Rng.of(1, "spins", k).gaussian());
    IntToDoubleFunction length =
        k ->
            Math.sqrt(
                IntStream.range(0, 3)
                    .mapToDouble(i -> values[k + (i - k / stride % 3) * stride])
                    .map(x -> x * x)
                    .sum());
    write(
        "a.npy",
        stride == 16 ? Npy.of("<f4", 8, 3, 4, 4) : Npy.of("<f4", 8, 4, 4, 3),
        k -> stride == 0 ? values[k] : values[k] / length.applyAsDouble(k));
    assertThat(imported("@a.npy --geometry real-sites -o @out").provenance().warnings())
        .filteredOn(warning -> warning.code().equals("fixed-length"))
        .hasSize(stride == 0 ? 0 : 1)
        .allMatch(warning -> warning.isDoubt() && warning.text().contains("along axis " + axis));
  }

  @Test
  void eachFileCarriesOnTheChainsOfTheOneBefore() throws IOException {
    writeRamp("step1.npy", "c x y", false, 0);
    writeRamp("step2.npy", "c x y", false, 60);
    StoredEnsemble read = imported("@ --axes chain,field" + PHI4);
    assertThat(read.histories()).containsExactly(2, 2, 2, 2, 2);
    assertThat(IntStream.range(0, 4).mapToDouble(n -> read.field(n)[0]))
        .containsExactly(ramp(0), ramp(60), ramp(12), ramp(72));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "n c x y | --lattice 3x4 | --chains",
        "n n x y | --lattice 3x4 --chains 6 | --axes such as configuration,chain,field",
        "xy xy | --lattice 3x4 | (L0*L1, configuration)",
        "n dxy | --lattice 3x4 | --direction-axis",
        "n d xy | | --lattice",
        "d x y n | | --axes such as field,configuration",
        "n c d x y | | --chains",
        "n c x y | --axes configuration,chain,field --chains 6 | fits no field",
        "n x y | --axes field,field | --axes is",
        "n x y | --site-order xy | --site-order is",
        "n x y | --site-order tzyx | fits no field",
        "n d x y | --site-order tx --direction-order xyt | the same letters",
        "n d x y | --direction-order tx --swap-directions | only one"
      })
  void whatIsOpenIsRefusedWithTheFlagThatDecides(String axes, String flags, String hint)
      throws IOException {
    writeRamp("a.npy", axes, false, 0);
    Outcome.of(
            folder,
            "import @a.npy "
                + Objects.requireNonNullElse(flags, "")
                + (axes.contains("d") ? U1 : PHI4))
        .assertRefused(hint);
  }

  private void assertDoubted(Npy array, IntToDoubleFunction values, String lattice, String axes)
      throws IOException {
    write("a.npy", array, values);
    String line = "@a.npy --theory phi4 --kappa 0.5 --lambda 0.5 -o @out";
    assertThat(imported(line).provenance().warnings())
        .filteredOn(warning -> warning.code().equals("doubtful-shape"))
        .singleElement()
        .satisfies(
            warning ->
                assertThat(warning.text())
                    .contains("again with `lattice` " + lattice + " and `axes` " + axes));

    assertThat(codes(imported(line + " --lattice " + lattice + " --axes " + axes))).isEmpty();
  }

  @Test
  void theDataSpeakAgainstAWrongReading() throws IOException {
    assertDoubted(
        Npy.of("<f4", 512, 16), k -> CHAIN.field(k / 16)[k % 16], "4x4", "configuration,field");
    assertDoubted(
        Npy.of("<f4", 128, 4, 4, 4),
        k -> CHAIN.field(k / 16 % 4 * 128 + k / 64)[k % 16],
        "4x4",
        "configuration,chain,field");
    assertDoubted(
        Npy.of("<f4", 8, 64, 4, 4),
        k -> CHAIN.field(k / 16)[k % 16],
        "4x4",
        "chain,configuration,field");
    assertDoubted(
        Npy.of("<f4", 4, 4, 512), k -> CHAIN.field(k % 512)[k / 512], "4x4", "field,configuration");
  }

  @ParameterizedTest
  @ValueSource(strings = {"16", "4x4x4"})
  void theSameShapesOfSoundDataNeedNoFlags(String extents) throws IOException {
    Lattice lattice = Lattice.parse(extents);
    Ensemble chain = Hmc.of(Phi4.of(lattice, 0.3, 0.5)).generate(256, 1);
    double[] all = values(chain);
    Integer[] shape =
        IntStream.concat(IntStream.of(256), Arrays.stream(lattice.extents()))
            .boxed()
            .toArray(Integer[]::new);
    write("a.npy", Npy.of("<f4", shape), k -> all[k]);
    StoredEnsemble read = imported("@a.npy --theory phi4 --kappa 0.3 --lambda 0.5 -o @out");
    assertThat(read.theory().lattice()).isEqualTo(lattice);
    assertThat(codes(read)).isEmpty();
    assertThat(codes(imported("@a.npy --theory phi4 --kappa 0.6 --lambda 0.5 -o @out")))
        .containsExactly("misfit");
  }

  @Test
  void aTailOfZerosIsNamedWithTheFieldThatBreaksOffBeforeIt() throws IOException {
    write("a.npy", Npy.of("<f4", 12, 3, 4), k -> k < 9 * 12 + 5 ? ramp(k) : 0);
    Outcome.of(folder, "import @a.npy" + PHI4)
        .assertRefused("configurations 9 to 11", "--drop-unwritten");
    StoredEnsemble read = imported("@a.npy --chains 2 --skip 1 --drop-unwritten" + PHI4);
    assertThat(read.histories()).containsExactly(5, 2);
    assertThat(IntStream.range(0, 7).mapToDouble(n -> read.field(n)[0]).toArray())
        .containsExactly(
            IntStream.of(1, 2, 3, 4, 5, 7, 8).mapToDouble(n -> ramp(12 * n)).toArray());
    assertThat(codes(read)).contains("unwritten-fields");
  }

  @Test
  void everyChainAlongAnAxisLosesItsOwnTail() throws IOException {
    write("a.npy", Npy.of("<f4", 6, 2, 3, 4), k -> k < 9 * 12 ? ramp(k) : 0);
    String line = "@a.npy --axes configuration,chain,field" + PHI4;
    Outcome.of(folder, "import " + line).assertRefused("5 of chain 0, 4 to 5 of chain 1");
    assertThat(imported(line + " --drop-unwritten").histories()).containsExactly(5, 4);
  }

  @Test
  void aColdStartIsKeptWithADoubtAndAFixedGaugeWithNone() throws IOException {
    write("a.npy", Npy.of("<f4", 6, 2, 3, 4), k -> k < 24 || k % 24 >= 12 ? 0 : ramp(k));
    StoredEnsemble read = imported("@a.npy" + U1);
    assertThat(read.size()).isEqualTo(6);
    assertThat(codes(read)).contains("blank-start");
    assertThat(codes(imported("@a.npy --skip 1" + U1))).doesNotContain("blank-start");
  }

  @Test
  void drawsNeverBecomeAChainInSilence() throws IOException {
    EnsembleFiles.write(CHAIN, folder.resolve("chain"));
    Outcome.ok(folder, "train @chain --updates 2 -o @model");
    Outcome.ok(folder, "sample @model -n 8 --steps 2 -o @drawn");
    Outcome.of(folder, "import @drawn/configs.npy" + PHI4)
        .assertRefused("a model drew", "--as-chain");
    assertThat(imported("@drawn/configs.npy --as-chain" + PHI4).provenance().warnings())
        .anyMatch(
            warning ->
                warning.code().equals("unweighted-draws")
                    && warning.severity() == Warning.Severity.DOUBT);
    assertThat(imported("@chain/configs.npy" + PHI4).size()).isEqualTo(512);
    Files.delete(folder.resolve("drawn/meta.json"));
    Outcome.of(folder, "import @drawn/configs.npy" + PHI4).assertRefused("log_q.npy", "--as-chain");
    write("drawn/other.npy", Npy.of("<f4", 8, 3, 4), ImportShapeTest::ramp);
    assertThat(codes(imported("@drawn/other.npy" + PHI4))).contains("unweighted-draws");
    // The same fields without that doubt are other work, and not already done.
    Outcome.of(folder, "import @drawn/other.npy --as-chain" + PHI4).assertRefused("warnings");
  }

  @Test
  void aChainThatMetropolisMadeOfDrawsMayKeepItsLogQ() throws IOException {
    write("phi.npy", Npy.of("<f4", 6, 3, 4), k -> ramp(k / 24 * 24 + k % 12));
    write("logq.npy", Npy.of("<f4", 6), k -> k / 2);
    assertThat(codes(imported("@phi.npy" + PHI4))).doesNotContain("unweighted-draws");
  }
}
