package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import tools.jackson.databind.JsonNode;

/** Every step on the theories whose fields or arrays are of another kind than φ⁴'s. */
class GaugeStepsTest {
  @TempDir Path folder;

  @Tag("slow")
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          name = "su3"; beta = 3.0; lattice = "3x3"                      | 60  | <c8
          name = "u1"; beta = 0.5; lattice = "3x3x3"                     | 60  | <f4
          name = "schwinger"; beta = 2.0; kappa = 0.2; lattice = "3x4"   | 500 | <f4
          """)
  void aRunIsTrustedAndItsDrawsCanBeSharedOut(String theory, int updates, String type)
      throws IOException {
    Files.writeString(
        folder.resolve("run.toml"),
        "[theory]\n"
            + theory.replace(";", "\n")
            + "\n[generate]\nn = 2048\n[train]\nwidth = 8\nupdates = "
            + updates
            + "\n[sample]\nn = 1024\n");
    Outcome.ok(folder, "run @run.toml -o @run");
    JsonNode results = Json.read(folder.resolve("run/results.json"));
    assertThat(results.get("trusted").asBoolean()).as("%s", results.get("warnings")).isTrue();
    assertThat(results.at("/check/ess").asDouble()).isGreaterThan(0.5);
    assertThat(folder.resolve("run/report.html")).content().contains("Polyakov susceptibility");
    assertThat(Disk.opening(folder.resolve("run/samples/configs.npy"))).contains(type);

    for (String line :
        List.of(
            "sample @run/model.safetensors -n 70 --steps 4",
            "generate --theory "
                + theory.replaceAll("name = |\"", "").replace("; ", " --").replace(" = ", " ")
                + " -n 40 --chains 3")) {
      String place = "@" + line.substring(0, 3);
      Outcome.ok(folder, line + " --threads 1 -o " + place + "/one");
      Outcome.ok(folder, line + " --no-fields -o " + place + "/table");
      Outcome.ok(folder, line + " --shard 0/2 -o " + place + "/a");
      Outcome.ok(folder, line + " --shard 1/2 -o " + place + "/b");
      Outcome.ok(folder, "merge " + place + "/a " + place + "/b -o " + place + "/both");
      Outcome.assertSameFiles(
          folder.resolve(place.substring(1) + "/both"),
          folder.resolve(place.substring(1) + "/one"));
      assertThat(Outcome.ok(folder, "measure --json " + place + "/table").out())
          .isEqualTo(Outcome.ok(folder, "measure --json " + place + "/one").out());
    }
  }

  @Test
  void whatTheStapleNetworkCannotDoIsRefused() {
    Outcome.ok(folder, "generate --theory su2 --lattice 4x4 --beta 1 -n 32 -o @chain");
    Outcome.of(folder, "train @chain --net unet -o @new").assertRefused("staple");
    Outcome.of(folder, "train @chain --net local --noise plain -o @new")
        .assertRefused("heat-kernel");
    Outcome.of(folder, "train @chain --depth 4 -o @new").assertRefused("depth");
    Outcome.of(folder, "train @chain --loss denoising -o @new").assertRefused("guided");
    Outcome.of(folder, "train @chain --polish 2 -o @new").assertRefused("polish");
    Outcome.of(folder, "sample su2-16-b2.2 --lattice 3x8 -o @new").assertRefused("4 or more");
    Outcome.of(folder, "sample su2-16-b2.2 --trace hutchinson -o @new")
        .assertRefused("exact trace");
    Outcome.of(folder, "sample su2-16-b2.2 --solver euler-maruyama -o @new")
        .assertRefused("--solver");
    assertThat(folder.resolve("new")).doesNotExist();
  }
}
