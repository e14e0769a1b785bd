package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.U1;
import org.latdiff.workflow.internal.Run;
import tools.jackson.databind.JsonNode;

class RangesTest {
  private static final String TILTED =
      """
      action = "(phi[1,0] - phi)^2/4 + (phi[0,1] - phi)^2/4 + phi^2/2 - h*phi"
      couplings = {h = 0}
      """;

  @TempDir static Path folder;

  @BeforeAll
  static void train() throws IOException {
    Files.writeString(
        folder.resolve("u1.toml"),
        "[theory]\nname = 'u1'\nlattice = '2x2'\nbeta = 0.8\n[sample]\nn = 256\n");
    for (String beta : List.of("0.5", "1.5")) {
      ok("generate --theory u1 --lattice 2x2 -n 512 --beta " + beta + " -o @b" + beta);
    }
    ok("train @b0.5 @b1.5 --updates 150 --width 8 -o @range.safetensors");
  }

  private static Outcome ok(String line) {
    return Outcome.ok(folder, line + " --threads 1");
  }

  private static double exactLogZ(double beta) {
    return U1.of(Lattice.of(2, 2), beta).exactLogZ().orElseThrow();
  }

  @Test
  void itSamplesAndIsCheckedAnywhereInside() throws IOException {
    ok("sample @range.safetensors --at beta=1.1 -n 512 -o @drawn");
    Outcome.assertAgrees(ok("measure @drawn --json").json().path("log_z"), exactLogZ(1.1), 0.05);
    ok("generate --theory u1 --lattice 2x2 -n 256 --beta 1.1 -o @between");
    JsonNode check = ok("check @range.safetensors @between -n 256 --json").json();
    Outcome.assertAgrees(check.path("log_z"), exactLogZ(1.1), 0.1);
    assertThat(ok("check @range.safetensors @b1.5 -n 256").err()).contains("these very fields");

    ok("report @drawn -o @page.html");
    assertThat(Files.readString(folder.resolve("page.html")))
        .contains("--at beta=1.1")
        .containsPattern("train \\S+b0.5 \\S+b1.5");
  }

  @ParameterizedTest
  @CsvSource({
    "sample @range.safetensors -o @no, --at beta=",
    "sample @range.safetensors --at beta=2 -o @no, beta from 0.5 to 1.5",
    "race @range.safetensors --at beta=0.4, outside",
    "sample phi4-8 --at kappa=0.6 -o @no, kappa = 0.67",
    "run @u1.toml --range beta=1:2 -o @no, outside its range",
    "run @u1.toml --range bet=0:2 -o @no, beta",
    "run @u1.toml --range beta=1 -o @no, two or more",
    "run @u1.toml --from phi4-8 -o @no, same theory",
    "run @u1.toml --from u1-16-b1 --fresh -o @no, leave fresh out",
    "scan @u1.toml --range beta=0:1 --vary beta=0.5 -o @no, --from"
  })
  void badRequestsAreRefused(String line, String words) {
    Outcome.of(folder, line).assertRefused(words);
    assertThat(folder.resolve("no")).doesNotExist();
  }

  /** The sign flip holds in the middle of this range alone. */
  @Tag("slow")
  @Test
  void aSymmetryOfOnePointIsNotBuiltIn() throws IOException {
    Files.writeString(folder.resolve("tilted.toml"), TILTED);
    for (String h : List.of("0", "-1", "1")) {
      ok("generate --theory @tilted.toml --lattice 2x2 -n 512 --coupling h=" + h + " -o @h" + h);
    }
    ok("train @h0 @h-1 @h1 --updates 300 --width 8 --depth 1 -o @tilted");
    ok("sample @tilted --at h=0.7 -n 512 -o @up");
    JsonNode found = ok("measure @up --json").json();

    // The four modes have the stiffnesses 1, 3, 3 and 5, and the first is shifted by h.
    double logZ = 2 * Math.log(2 * Math.PI) - Math.log(45) / 2 + 4 * 0.7 * 0.7 / 2;
    Outcome.assertAgrees(found.path("log_z"), logZ, 0.03);
    assertThat(found.path("ess").asDouble()).isGreaterThan(0.8);
  }

  @Tag("slow")
  @Test
  void aRunMakesTheEnsemblesOfItsRange() throws IOException {
    Files.writeString(
        folder.resolve("own.toml"),
        Files.readString(folder.resolve("u1.toml"))
            + "[generate]\nn = 1024\n[train]\nupdates = 100\nwidth = 8\n"
            + "[range]\nbeta = [0.5, 1, 1.5]\n");
    ok("run @own.toml -o @own");

    assertThat(Disk.names(folder.resolve("own/range")))
        .containsExactly("beta-0.5", "beta-1", "beta-1.5");
    assertThat(ModelFiles.read(folder.resolve("own/model.safetensors")).range())
        .isEqualTo(Map.of("beta", List.of(0.5, 1.5)));
    Outcome.assertAgrees(
        Json.read(folder.resolve("own/results.json")).path("log_z"), exactLogZ(0.8), 0.05);
    assertThat(ok("run @own/settings.toml --show-settings").out())
        .isEqualTo(Files.readString(folder.resolve("own/settings.toml")));
  }

  @Test
  void aRunTakesAShippedRangeAndSaysSo() {
    Outcome run = ok("run @u1.toml --beta 2.2 --lattice 8x8 -o @taken");

    assertThat(run.out()).contains("u1-range covers", "nothing is trained");
    Outcome.assertAgrees(
        Json.read(folder.resolve("taken/results.json")).path("log_z"),
        U1.of(Lattice.of(8, 8), 2.2).exactLogZ().orElseThrow(),
        0.05);
    ok("sample @taken/model.safetensors -n 4 -o @more");
    assertThat(DiskEnsemble.open(folder.resolve("more")).theory())
        .hasToString("u1 on 8x8, beta = 2.2");
  }

  @ParameterizedTest
  @CsvSource({
    "@u1.toml --beta 2, true",
    "@u1.toml --beta 7 --lattice 40x40, true",
    "@u1.toml --beta 7.5, false",
    "@u1.toml --beta 2 --lattice 4x4x4, false",
    "@u1.toml --beta 2 --fresh, false",
    "@u1.toml --beta 2 --updates 50, false",
    "u1-8, false"
  })
  void onlyARunThatAsksForNoTrainingTakesOne(String words, boolean takes) {
    String settings = ok("run " + words + " --show-settings").out();
    assertThat(settings.contains("from = \"u1-range\"")).isEqualTo(takes);
  }

  @Test
  void aRunThatBeganItsOwnTrainingGoesOnWithIt() {
    String own = ok("run @u1.toml --beta 2 --fresh --show-settings").out();
    String earlier = own.replaceAll("(?m)^(fresh|# from) .*\n", "");
    String taking = ok("run @u1.toml --beta 2 --show-settings").out();

    Run.checkSame(taking, earlier, "here");
    assertThatThrownBy(() -> Run.checkSame(own, taking, "here"))
        .hasMessageContaining("other settings");
  }
}
