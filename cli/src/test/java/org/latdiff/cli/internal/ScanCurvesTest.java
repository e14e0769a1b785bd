package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import tools.jackson.databind.JsonNode;

class ScanCurvesTest {
  private static final String SMALL =
      """
      [theory]
      name = "u1"
      lattice = "2x2"
      beta = 1
      [generate]
      n = 1024
      [train]
      updates = 20
      [sample]
      n = 1024
      steps = 8
      """;

  @TempDir Path folder;

  @BeforeEach
  void writeSettings() throws IOException {
    Files.writeString(folder.resolve("a.toml"), SMALL);
  }

  private static Theory exact(double beta) {
    return U1.of(Lattice.of(2, 2), beta);
  }

  /** The estimate of the only curve at one of its values. */
  private static JsonNode at(JsonNode scan, String name, double beta) {
    JsonNode curve = scan.path("curves").path(0);
    int step = curve.path("values").valueStream().map(JsonNode::asDouble).toList().indexOf(beta);
    assertThat(step).isNotNegative();
    JsonNode own = curve.path("observables").path(name);
    return Json.object()
        .set("value", own.path("value").path(step))
        .set("error", own.path("error").path(step));
  }

  @Test
  void chainsAloneGiveTheCurveBetweenThemAsFarAsTheyReach() throws IOException {
    String scan = "scan @a.toml --no-model --vary beta=1,2,50 -o @s";
    assertThat(Outcome.ok(folder, scan).err()).contains("cut", "between beta = 2 and 50");

    JsonNode json = Json.read(folder.resolve("s/scan.json"));
    Outcome.assertAgrees(
        at(json, "plaquette", 1.5), exact(1.5).exactValues().get("plaquette"), 0.01);
    Outcome.assertAgrees(
        at(json, "log_z_change", 1.5),
        exact(1.5).exactLogZ().orElseThrow() - exact(1).exactLogZ().orElseThrow(),
        0.03);
    assertThat(at(json, "plaquette", 14).path("value").isNull()).isTrue();
    assertThat(Files.readAllLines(folder.resolve("s/curves.csv"))).hasSize(1 + 17);
    assertThat(folder.resolve("s/scan.html")).content().contains("<svg", "Plaquette");

    assertThat(Outcome.ok(folder, scan).err()).contains("already done");
    Outcome.of(folder, scan + " --seed 2").assertRefused("chains with other settings");
    Outcome.of(folder, scan.replace("--no-model", "")).assertRefused("beta-1");
  }

  /** Version 0.1.0 left the runs, each with the scan's own seed, and scan.csv. */
  @Tag("slow")
  @Test
  void reportAndMeasureOpenAScanOfAReleaseAndLeaveItAsItIs() throws IOException {
    Outcome.ok(folder, "run @a.toml -o @s/beta-1");
    Outcome.ok(folder, "run @a.toml --beta 1.5 -o @s/beta-1.5");

    JsonNode json = Outcome.ok(folder, "measure @s --json").json();
    Outcome.assertAgrees(at(json, "log_z", 1.25), exact(1.25).exactLogZ().orElseThrow(), 0.1);
    assertThat(json.path("points").path(1).path("couplings").path("beta").asDouble())
        .isEqualTo(1.5);

    Outcome.ok(folder, "report @s -o @r.html");
    assertThat(folder.resolve("r.html")).content().contains("<svg", "log Z", "share one seed");
    assertThat(folder.resolve("r-figures/observables.csv")).content().contains(",1.25,");
    assertThat(Disk.names(folder.resolve("s"))).containsExactly("beta-1", "beta-1.5");

    Outcome.of(folder, "report @s @s/beta-1 -o @r.html").assertRefused("give it alone");
    Outcome.of(folder, "measure @s --improve").assertRefused("not of a scan");
    Disk.deleteTree(folder.resolve("s/beta-1/samples"));
    assertThat(Outcome.ok(folder, "measure @s").err()).contains("no curve", "samples");
  }
}
