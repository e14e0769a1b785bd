package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Sums;

/** What import says of real chains under right and wrong claims. */
class DataCheckTest {
  private static final Lattice LATTICE = Lattice.of(6, 8);
  private static final Ensemble SCALAR = Hmc.of(Phi4.of(LATTICE, 0.6, 0.5)).generate(2000, 1);
  private static final Ensemble GAUGE = Hmc.of(U1.of(LATTICE, 2)).generate(2000, 1);

  @TempDir Path folder;

  private String imported(Ensemble chains, UnaryOperator<double[]> change, String flags)
      throws IOException {
    double[] all =
        IntStream.range(0, chains.size())
            .mapToObj(chains::field)
            .map(change)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    Npy array =
        chains.theory() instanceof U1
            ? Npy.of("<f8", chains.size(), 2, 6, 8)
            : Npy.of("<f8", chains.size(), 6, 8);
    Files.write(folder.resolve("a.npy"), array.bytes(k -> all[k]));
    Disk.deleteTree(folder.resolve("out"));
    return Outcome.ok(
            folder, "import @a.npy -o @out --theory " + chains.theory().name() + " " + flags)
        .err();
  }

  private static UnaryOperator<double[]> times(double factor) {
    return field -> Arrays.stream(field).map(value -> factor * value).toArray();
  }

  private static void assertSuggests(String text, String coupling, double truth) {
    Matcher match =
        Pattern.compile("suggest.*" + coupling + " = (\\d\\.(\\d+))\\((\\d+)\\)").matcher(text);
    assertThat(match.find()).as(text).isTrue();
    assertThat(Double.parseDouble(match.group(1)))
        .isCloseTo(
            truth,
            within(4 * Integer.parseInt(match.group(3)) * Math.pow(10, -match.group(2).length())));
  }

  @Test
  void soundDataRaiseNoWarning() throws IOException {
    assertThat(imported(GAUGE, times(1), "--beta 2")).doesNotContain("warning");
    assertThat(imported(SCALAR, times(1), "--kappa 0.3 --lambda 0.5 --convention hopping"))
        .doesNotContain("warning");
    Outcome.ok(folder, "train @out --updates 5 -o @model");
  }

  /**
   * With φ′ = √κ φ the action is ½ (∂φ′)² + ½ m² φ′² + g φ′⁴, m² = 2 (1 − 2λ) / κ − 4 and g = λ /
   * κ².
   */
  @ParameterizedTest
  @CsvSource({"half, 1", "quarter, 4", "factorial, 24"})
  void aMassAndACouplingConvert(String convention, double divisor) throws IOException {
    assertThat(
            imported(
                SCALAR,
                times(Math.sqrt(0.6)),
                "--mass2 -4 --lambda " + divisor * 0.5 / 0.36 + " --convention " + convention))
        .doesNotContain("warning");
    assertThat(EnsembleFiles.read(folder.resolve("out")).field(3))
        .containsExactly(SCALAR.field(3), within(1e-6));
  }

  @Test
  void aWrongCouplingGetsTheOneThatTheDataSuggest() throws IOException {
    String text = imported(SCALAR, times(1), "--kappa 0.3 --lambda 0.5");
    assertThat(text).contains("factor 2 in kappa");
    assertSuggests(text, "kappa", 0.6);
    assertSuggests(text, "lambda", 0.5);
    assertSuggests(imported(GAUGE, times(1), "--beta 2.5"), "beta", 2);
  }

  @Test
  void wrongUnitsAndSwappedAxesAreSeen() throws IOException {
    assertThat(imported(GAUGE, times(1 / Math.PI), "--beta 2")).contains("do not fit", "--units");
    UnaryOperator<double[]> swap =
        links -> IntStream.range(0, 96).mapToDouble(i -> links[(i + 48) % 96]).toArray();
    assertThat(imported(GAUGE, swap, "--beta 2")).contains("do not fit", "--swap-directions");
    assertThat(imported(GAUGE, swap, "--beta 2 --swap-directions"))
        .doesNotContain("do not fit")
        .contains("time may come first");
    assertThat(imported(GAUGE, swap, "--beta 2 --swap-directions --site-order xt"))
        .doesNotContain("warning");
  }

  @Test
  void oneSignAColdStartAndFrozenTopologyAreSeen() throws IOException {
    String couplings = "--kappa 0.6 --lambda 0.5";
    assertThat(
            imported(
                SCALAR, field -> times(Math.signum(Sums.total(field))).apply(field), couplings))
        .contains("one sign");
    AtomicInteger index = new AtomicInteger();
    assertThat(
            imported(
                GAUGE, field -> index.getAndIncrement() < 20 ? new double[96] : field, "--beta 2"))
        .contains("not thermalised", "--skip");
    double[][] last = {new double[96]};
    Measurement charge = U1.TOPOLOGICAL_CHARGE.measurements().get(0);
    assertThat(
            imported(
                GAUGE,
                field -> last[0] = charge.of(GAUGE.theory(), field) == 0 ? field : last[0],
                "--beta 2"))
        .contains("topology is frozen");
  }
}
