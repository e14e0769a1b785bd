package org.latdiff.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.examples.Printed.assertAgrees;
import static org.latdiff.examples.Printed.printedBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.analysis.Analysis;
import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.Latdiff;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;

/** The example of a theory of one's own. */
class RotorTest {
  @TempDir Path folder;

  @Tag("slow")
  @Test
  void theRotorIsSampledExactly() {
    assertThat(printedBy(OwnTheory::main, folder.toString())).isEmpty();
    Ensemble drawn = EnsembleFiles.read(folder.resolve("drawn"));
    Analysis analysis = Analysis.reweighted(drawn);
    assertThat(analysis.ess().orElseThrow()).isGreaterThan(0.5);
    assertAgrees(
        analysis.logZ().orElseThrow().toString(), drawn.theory().exactLogZ().orElseThrow(), 0.012);
    assertAgrees(
        analysis.estimate(Rotor.BOND).toString(), drawn.theory().exactValues().get("bond"), 0.003);
    assertThat(ModelFiles.read(folder.resolve("rotor.safetensors")).theory())
        .isEqualTo(drawn.theory());
    assertThat(folder.resolve("report.html"))
        .content(StandardCharsets.UTF_8)
        .contains("rotor on 16, inertia = 2", "can be trusted");
  }

  /** At this inertia a trajectory all but never changes the winding, which ⟨cos Δθ⟩ feels. */
  @Tag("slow")
  @Test
  void theRotorsOwnMoveUnfreezesItsWinding() {
    Rotor stiff = new Rotor(Lattice.of(128), 12);
    Analysis moved = Analysis.of(Hmc.of(stiff).thinning(2).generate(4096, 1));
    Analysis plain = Analysis.of(Hmc.of(stiff).plain(10, 0.05).thinning(2).generate(1024, 1));

    assertThat(moved.warnings()).isEmpty();
    assertAgrees(moved.estimate(Rotor.WINDING).toString(), 0, 0.02);
    assertAgrees(moved.estimate(Rotor.BOND).toString(), stiff.exactValues().get("bond"), 0.0002);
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
}
