package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.On;

/** Fields of several components, on their way in and out. */
class VectorFieldsTest {
  private static final int FIELDS = 512;
  private static final On THEORY = On.of(3, Lattice.of(4, 5), 1);
  private static final Ensemble CHAIN = Hmc.of(THEORY).threads(1).generate(FIELDS, 1);
  private static final double[] VALUES =
      IntStream.range(0, FIELDS).mapToObj(CHAIN::field).flatMapToDouble(Arrays::stream).toArray();

  @TempDir Path folder;

  private void write(String name, Npy array, IntToDoubleFunction values) throws IOException {
    Files.write(folder.resolve(name), array.bytes(values));
  }

  private StoredEnsemble imported(String line) {
    Outcome.ok(folder, "import " + line + " -o @out");
    return StoredEnsemble.of(EnsembleFiles.read(folder.resolve("out")));
  }

  private static List<String> codes(StoredEnsemble ensemble) {
    return ensemble.provenance().warnings().stream().map(Warning::code).toList();
  }

  @Test
  void whatGenerateWritesComesBackBitForBit() throws IOException {
    String theory = " --theory on --components 4 --beta 1.5";
    Outcome.ok(folder, "generate --lattice 3x4 -n 256 --threads 1 -o @made" + theory);
    Path configs = Files.copy(folder.resolve("made/configs.npy"), folder.resolve("a.npy"));
    assertThat(Files.readString(configs, StandardCharsets.ISO_8859_1))
        .contains("'<f4'", "(256, 3, 4, 4)");
    StoredEnsemble read = imported("@a.npy" + theory);
    assertThat(read.theory()).hasToString("on with 4 components on 3x4, beta = 1.5");
    assertThat(codes(read)).isEmpty();
    assertThat(folder.resolve("out/configs.npy")).hasSameBinaryContentAs(configs);
    Outcome.of(folder, "measure @made --at components=3").assertRefused("components");
    Outcome.of(folder, "generate --lattice 3x4 -n 256 -o @made" + theory.replace('4', '3'))
        .assertRefused("its components is 4, not 3");
  }

  @Test
  void aWrongCouplingFailsTheIdentitiesOnSpheres() throws IOException {
    write("a.npy", Npy.of("<f8", FIELDS, 4, 5, 3), k -> VALUES[k]);
    assertThat(imported("@a.npy --theory on --components 3 --beta 1.2").provenance().warnings())
        .singleElement()
        .matches(doubt -> doubt.code().equals("misfit"))
        .matches(doubt -> doubt.text().matches(".*suggest beta = (0\\.9[5-9]|1\\.0[0-4]).*"));
  }

  @Test
  void aFormulaTakesThemToo() throws IOException {
    write("a.npy", Npy.of("<f4", FIELDS, 4, 5, 3), k -> VALUES[k]);
    Files.writeString(
        folder.resolve("h.toml"),
        "field = 'unit-vector'\ncomponents = 3\naction = '-dot(phi, phi[1,0] + phi[0,1])'\n");
    assertThat(codes(imported("@a.npy --theory @h.toml"))).isEmpty();
  }

  /** A force that is not projected is taken, and one of the wrong size is not. */
  @Test
  void theForcesOfAnOutsideActionAreChecked() throws IOException {
    double[] forces = new double[VALUES.length];
    for (int n = 0; n < FIELDS; n++) {
      double[] force = new double[THEORY.fieldSize()];
      THEORY.force(CHAIN.field(n), force);
      System.arraycopy(force, 0, forces, n * force.length, force.length);
    }
    Npy shape = Npy.of("<f4", FIELDS, 4, 5, 3);
    write("a.npy", shape, k -> VALUES[k]);
    write("f.npy", shape, k -> forces[k] + 2 * VALUES[k]);
    write("twice.npy", shape, k -> 2 * forces[k]);
    String line = "@a.npy --geometry unit-vector-sites --symmetries global-rotation --forces @";
    Outcome.of(folder, "import " + line + "twice.npy -o @bad").assertRefused("forces do not fit");
    StoredEnsemble read = imported(line + "f.npy");
    assertThat(codes(read)).isEmpty();
    assertThat(read.theory().components()).isEqualTo(3);
    assertThat(read.storedForce(0).orElseThrow())
        .containsExactly(Arrays.copyOf(forces, THEORY.fieldSize()), within(1e-5));
  }

  @Test
  void vectorsOfOneLengthAreNotFree() throws IOException {
    write("a.npy", Npy.of("<f4", FIELDS, 4, 5, 3), k -> VALUES[k]);
    assertThat(codes(imported("@a.npy --geometry vector-sites"))).containsExactly("fixed-length");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<f4  | 4 5 3 | 1.1 | --theory on --components 3 --beta 1 | [0, 0] has the length 1.100",
        "<f4  | 4 5 3 | 0.5 | --geometry unit-vector-sites | has the length 0.5000",
        "<f4  | 4 5 3 | 1   | --theory on --components 2 --beta 1 | (N, L0, L1, ..., 2)",
        "<f4  | 3 4 5 | 1   | --theory on --components 3 --beta 1 | (N, L0, L1, ..., 3)",
        "<f4  | 4 5 3 | 1   | --theory on --beta 1 | need --components",
        "<f4  | 4 5 3 | 1   | --theory on --components 3 --beta 1 --units pi | theory of angles",
        "<c16 | 4 5 3 | 1   | --geometry vector-sites | vectors are real",
        "<f4  | 4 5 3 | 1   | --geometry vector-sites --components 2 | with 2 components",
        "<f4  | 60 1  | 1   | --geometry unit-vector-sites | 2 to 64 components",
        "<f4  | 4 5 3 | 1   | --geometry real-sites --components 3 | vectors",
        "<f4  | 4 5 3 | 1   | --theory phi4 --kappa 0.1 --lambda 1 --components 3 | no vectors"
      })
  void whatIsNoFieldOfVectorsIsRefused(
      String type, String shape, double factor, String flags, String words) throws IOException {
    Integer[] extents =
        Stream.of(("16 " + shape).split(" ")).map(Integer::valueOf).toArray(Integer[]::new);
    write("a.npy", Npy.of(type, extents), k -> factor * VALUES[k]);
    Outcome.of(folder, "import @a.npy -o @out " + flags).assertRefused(words);
  }
}
