package org.latdiff.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.analysis.Analysis;
import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.Latdiff;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

/** Runs each example, and holds the manual's snippets to them. */
class ExamplesTest {
  private static final Path SOURCES = Path.of("src/main/java/org/latdiff/examples");

  @TempDir Path folder;

  private static List<String> printedBy(Consumer<String[]> main, String... args) {
    PrintStream original = System.out;
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    System.setOut(new PrintStream(bytes, true, StandardCharsets.UTF_8));
    try {
      main.accept(args);
    } finally {
      System.setOut(original);
    }
    return bytes.toString(StandardCharsets.UTF_8).lines().toList();
  }

  /** Within four of the errors that it prints, as in 0.5470(31). */
  private static void assertAgrees(String printed, double truth) {
    BigDecimal value = new BigDecimal(printed.replaceFirst("\\(.*", ""));
    double error =
        new BigDecimal(printed.replaceAll(".*\\(|\\)", ""))
            .movePointLeft(value.scale())
            .doubleValue();
    assertThat(value.doubleValue()).isCloseTo(truth, within(4 * error));
  }

  private static String contents(Path directory) throws IOException {
    StringBuilder text = new StringBuilder();
    for (String name : Disk.names(directory)) {
      text.append(name.matches(".*\\.(java|md)") ? Files.readString(directory.resolve(name)) : "");
    }
    return text.toString();
  }

  @Test
  void fromScratch() {
    assertThat(printedBy(FromScratch::main))
        .singleElement()
        .satisfies(line -> assertAgrees(line, 0.54703));
  }

  @Test
  void onDiskAgreesWithHmcAndThenFindsItsWorkDone() throws IOException {
    List<String> lines = printedBy(OnDisk::main, folder.toString());
    Theory theory = EnsembleFiles.read(folder.resolve("hmc")).theory();
    assertAgrees(
        lines.get(0),
        Analysis.of(Hmc.of(theory).generate(65_536, 7)).estimates().get("phi2").value());
    Object written = Files.getLastModifiedTime(folder.resolve("unet.safetensors"));
    assertThat(printedBy(OnDisk::main, folder.toString())).isEqualTo(lines);
    assertThat(Files.getLastModifiedTime(folder.resolve("unet.safetensors"))).isEqualTo(written);
  }

  @Test
  void aShippedModel() {
    List<String> lines = printedBy(ShippedModel::main);
    U1 theory = U1.of(Lattice.of(12, 10), 5);
    assertAgrees(lines.get(0), theory.exactValues().get("wilson_2x3"));
    assertAgrees(lines.get(1), theory.exactLogZ().orElseThrow());
  }

  @Test
  void theRotorIsSampledExactly() {
    assertThat(printedBy(OwnTheory::main, folder.toString())).isEmpty();
    Ensemble drawn = EnsembleFiles.read(folder.resolve("drawn"));
    Analysis analysis = Analysis.reweighted(drawn);
    assertThat(analysis.ess().orElseThrow()).isGreaterThan(0.5);
    assertAgrees(
        analysis.logZ().orElseThrow().toString(), drawn.theory().exactLogZ().orElseThrow());
    assertAgrees(
        analysis.estimate(Rotor.BOND).toString(), drawn.theory().exactValues().get("bond"));
    assertThat(ModelFiles.read(folder.resolve("rotor.safetensors")).theory())
        .isEqualTo(drawn.theory());
    assertThat(folder.resolve("report.html"))
        .content(StandardCharsets.UTF_8)
        .contains("rotor on 16, inertia = 2", "can be trusted");
  }

  /** At this inertia a trajectory all but never changes the winding, which ⟨cos Δθ⟩ feels. */
  @Test
  void theRotorsOwnMoveUnfreezesItsWinding() {
    Rotor stiff = new Rotor(Lattice.of(128), 12);
    Analysis moved = Analysis.of(Hmc.of(stiff).thinning(2).generate(4096, 1));
    Analysis plain = Analysis.of(Hmc.of(stiff).plain(10, 0.05).thinning(2).generate(1024, 1));

    assertThat(moved.warnings()).isEmpty();
    assertAgrees(moved.estimate(Rotor.WINDING).toString(), 0);
    assertAgrees(moved.estimate(Rotor.BOND).toString(), stiff.exactValues().get("bond"));
    assertThat(plain.warnings()).anyMatch(line -> line.contains("winding"));
  }

  /** Two sites are joined twice, so Z = (2π)² exp(−2I) I_0(2I); and I_0(2) = 2.2795853. */
  @Test
  void theRotorsSolutionIsRightOnTwoSites() {
    assertThat(new Rotor(Lattice.of(2), 1).exactLogZ().orElseThrow())
        .isCloseTo(2 * Math.log(2 * Math.PI) - 2 + Math.log(2.2795853), within(1e-7));
  }

  @Test
  void theCommandLineFindsTheRotor() throws IOException {
    Files.writeString(
        folder.resolve("rotor.toml"),
        "[theory]\n"
            + "name = 'rotor'\n"
            + "lattice = '6'\n"
            + "coupling = {inertia = 1.5}\n"
            + "[generate]\n"
            + "n = 4096\n"
            + "[train]\n"
            + "updates = 500\n");
    assertThat(
            Latdiff.execute(Console.silent(), "run", folder + "/rotor.toml", "-o", folder + "/run"))
        .isZero();
    assertThat(
            Latdiff.execute(
                Console.silent(),
                "generate",
                "--theory",
                "rotor",
                "--lattice",
                "6",
                "--coupling",
                "inertia=1.5",
                "-n",
                "4096",
                "-o",
                folder + "/hmc"))
        .isZero();
    assertThat(folder.resolve("hmc/configs.npy"))
        .hasSameBinaryContentAs(folder.resolve("run/training/configs.npy"));
    assertThat(folder.resolve("run/results.txt"))
        .content()
        .contains("bond", "exact")
        .doesNotContain("disagrees");
  }

  @Test
  void everySnippetOfTheManualIsPartOfAnExample() throws IOException {
    String sources = contents(SOURCES);
    List<String> snippets =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(contents(Path.of("../docs")) + contents(Path.of("..")))
            .results()
            .map(match -> match.group(1).replaceAll("\\s", ""))
            .toList();
    assertThat(snippets).isNotEmpty().allMatch(sources.replaceAll("\\s", "")::contains);
    assertThat(sources).doesNotContain(".internal");
  }
}
