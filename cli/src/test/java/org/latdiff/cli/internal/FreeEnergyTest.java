package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.U1;
import tools.jackson.databind.JsonNode;

class FreeEnergyTest {
  @TempDir Path folder;

  private static double exact(int extent, double beta) {
    return U1.of(Lattice.of(extent, extent), beta).exactLogZ().orElseThrow();
  }

  @Test
  void chainsGiveTheCurveInEveryForm() throws IOException {
    JsonNode json =
        Outcome.ok(
                folder,
                "free-energy --theory u1 --lattice 4x4 --vary beta=5,2 -n 512 --json --csv @f.csv"
                    + " --plot @f.svg")
            .json();

    JsonNode points = json.path("points");
    assertThat(points.path(0).path("couplings").path("beta").asDouble()).isEqualTo(5);
    Outcome.assertAgrees(points.path(0).path("log_z"), 111.9729, 0.1);
    Outcome.assertAgrees(points.path(1).path("log_z"), 72.0023, 0.1);
    Outcome.assertAgrees(points.path(1).path("slope"), 16 * 0.699252, 0.1);
    assertThat(json.path("trusted").asBoolean()).isTrue();
    // The integral to 2 is a part of that to 5, so the two share its noise.
    double variance = Math.pow(points.path(1).path("log_z").path("error").asDouble(), 2);
    JsonNode row = json.path("covariance").path("log_z").path(1);
    assertThat(row.path(1).asDouble()).isCloseTo(variance, withinPercentage(1e-6));
    assertThat(row.path(0).asDouble()).isCloseTo(variance, withinPercentage(20));
    List<String> lines = Files.readAllLines(folder.resolve("f.csv"));
    assertThat(lines.get(0)).startsWith("beta,log_z,log_z error,slope,").endsWith("with beta-2");
    assertThat(lines.get(2))
        .startsWith("2.0," + points.path(1).path("log_z").path("value").asDouble());
    assertThat(folder.resolve("f.svg")).content().contains("<svg", "Curvature", "exact");
  }

  @Test
  void aModelForOneCouplingIsReweightedAsFarAsItReaches() {
    String line = "free-energy u1-16-b3 --lattice 4x4 -n 512 --json --vary beta=";
    JsonNode near = Outcome.ok(folder, line + "2.9,3.1").json();
    Outcome.assertAgrees(near.path("points").path(1).path("log_z"), exact(4, 3.1), 0.05);
    assertThat(near.path("trusted").asBoolean()).isTrue();

    Outcome far = Outcome.ok(folder, line + "3,1");
    assertThat(far.json().path("trusted").asBoolean()).isFalse();
    assertThat(far.err()).contains("at beta = 1: ", "reach", "--theory").doesNotContain("--at");
  }

  /** The slope of log Z is V times the plaquette. */
  @Test
  void aRangeGivesTheExactCurveAndItsDerivatives() {
    JsonNode json =
        Outcome.ok(folder, "free-energy u1-range --lattice 8x8 --vary beta=2.2,2 -n 512 --json")
            .json();
    assertThat(json.path("trusted").asBoolean()).isTrue();
    assertThat(json.path("method").asString()).contains("1 of 1 pairs");
    JsonNode point = json.path("points").path(1);
    Outcome.assertAgrees(point.path("log_z"), 287.9839, 0.03);
    Outcome.assertAgrees(point.path("slope"), 64 * 0.697775, 0.15);
    Outcome.assertAgrees(
        point.path("curvature"), (exact(8, 2.01) - 2 * exact(8, 2) + exact(8, 1.99)) / 1e-4, 0.8);
  }

  /** S = g² φ² at each of four sites, so Z = (π / g²)². */
  @Tag("slow")
  @Test
  void aFormulaNeedNotBeLinearInItsCoupling() throws IOException {
    Files.writeString(
        folder.resolve("t.toml"),
        "name = 't'\nfield = 'real'\naction = '(g*phi)^2'\n[couplings]\ng = 1");
    JsonNode json =
        Outcome.ok(folder, "free-energy --theory @t.toml --lattice 4 --vary g=1,2 -n 2048 --json")
            .json();
    assertThat(json.path("trusted").asBoolean()).isTrue();
    JsonNode point = json.path("points").path(1);
    Outcome.assertAgrees(point.path("log_z"), 2 * Math.log(Math.PI / 4), 0.01);
    Outcome.assertAgrees(point.path("slope"), -2, 0.01);
    Outcome.assertAgrees(point.path("curvature"), 1, 0.4);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--vary beta=1 | give a model, or --theory",
        "u1-16-b3 --theory u1 --vary beta=1 | leave theory out",
        "u1-range --vary beta=6,8 | outside the model's range",
        "u1-16-b3 --vary beta | as in beta=1,2,3",
        "u1-16-b3 --vary lattice=4x4 | give a coupling",
        "u1-16-b3 --vary beta=1,x | give a number",
        "u1-16-b3 --vary beta=1,NaN | finite",
        "u1-16-b3 --vary beta=1,1.0 | beta=1 is given twice",
        "u1-16-b3 --vary beta=1 --at beta=2 | beta is given twice",
        "u1-16-b3 --vary betta=1 | did you mean 'beta'",
        "u1-16-b3 --vary beta=3 --plot @f.png | .svg or .pdf",
        "u1-16-b3 --vary beta=3 --csv @ | exists",
        "--theory phi4 --lattice 4x4 --vary kappa=0.1 | no value for lambda",
        "--theory phi4 --lattice 4x4 --vary kappa=0.1,0.6 --at lambda=0 | unbounded",
        "--theory u1 --lattice 4x4 --vary beta=1 --steps 4 | setting of a model"
      })
  void badInputIsRefusedBeforeAnyWork(String words, String refusal) {
    Outcome.of(folder, "free-energy " + words).assertRefused(refusal);
  }
}
