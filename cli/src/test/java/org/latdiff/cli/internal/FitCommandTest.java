package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Rng;
import tools.jackson.databind.JsonNode;

/** {@code fit} on other programs' files, and on stored ensembles. */
class FitCommandTest {
  private static final String TOLD = " --states 1 --boundary open --json";

  @TempDir Path folder;

  /** Rows of 3 exp(−t/4) at t = 1 to 8, after cells that depend on the row. */
  private void write(String file, String heading, IntFunction<String> opening) throws IOException {
    Rng random = Rng.of(1, file, 0);
    StringBuilder text = new StringBuilder(heading);
    for (int row = 0; row < 200; row++) {
      text.append(opening.apply(row));
      for (int t = 1; t <= 8; t++) {
        text.append(3 * Math.exp(-t / 4.0) * (1 + 0.05 * random.gaussian()))
            .append(t < 8 ? "," : "\n");
      }
    }
    Files.writeString(folder.resolve(file), text);
  }

  private static String names(String pattern) {
    return IntStream.rangeClosed(1, 8)
        .mapToObj(t -> pattern.replace("#", "" + t))
        .collect(Collectors.joining(",", "", "\n"));
  }

  @ParameterizedTest
  @CsvSource({"t#, 1", "C(#), 1", "pion_0#, 1", "V#, 0", ", 0"})
  void theHeadingsGiveTheTimesUnlessTheyOnlyCountColumns(String pattern, int first)
      throws IOException {
    write("c.csv", pattern == null ? "" : "cfg," + names(pattern), row -> 10 * row + ",");
    JsonNode json = Outcome.ok(folder, "fit @c.csv --times 2:6" + TOLD).json();

    assertThat(json.path("times").path(0).asInt()).isEqualTo(first);
    assertThat(json.path("range").toString()).isEqualTo("[2,6]");
    assertThat(json.path("trusted").asBoolean()).isTrue();
    assertThat(json.path("chi2_per_dof").asDouble())
        .isCloseTo(json.path("chi2").asDouble() / 3, within(1e-12));
    Outcome.assertAgrees(json.path("mass"), 0.25, 0.002);
    Outcome.assertAgrees(json.path("amplitude"), 3 * Math.exp((first - 1) / 4.0), 0.03);
    assertThat(json.path("curve").path(0).asDouble()).isCloseTo(3 * Math.exp(-0.25), within(0.04));
  }

  @Test
  void replicasAddUpAndOtherColumnsAreLeftOut() throws IOException {
    for (String file : List.of("a.csv", "b.csv")) {
      write(file, "plaquette," + names("pion[#]"), row -> Math.sin(row) + ",");
    }
    Outcome both = Outcome.ok(folder, "fit @a.csv @b.csv --correlator pion" + TOLD);

    assertThat(both.err()).contains("left out: plaquette");
    assertThat(both.json().path("n").asInt()).isEqualTo(400);
    Outcome.assertAgrees(both.json().path("mass"), 0.25, 0.0007);
    Outcome.of(folder, "fit @a.csv --correlator kaon").assertRefused("unknown correlator", "pion");
    Outcome.of(folder, "fit @a.csv --improve").assertRefused("--improve", "ensembles");
  }

  @Test
  void weightsCount() throws IOException {
    write("c.csv", "weight," + names("t#"), row -> "1,");
    Files.writeString(folder.resolve("c.csv"), "0,9,9,9,9,9,9,9,9\n", StandardOpenOption.APPEND);

    JsonNode json = Outcome.ok(folder, "fit @c.csv --weight weight" + TOLD).json();

    Outcome.assertAgrees(json.path("mass"), 0.25, 0.002);
    assertThat(json.path("data").path("value").path(7).asDouble())
        .isCloseTo(3 * Math.exp(-2), within(0.006));
  }

  @Test
  void aFaultOfTheHistoryIsADoubtOnTheMass() throws IOException {
    write("c.csv", "", row -> "");
    Files.write(
        folder.resolve("c.csv"),
        Files.readAllLines(folder.resolve("c.csv")),
        StandardOpenOption.APPEND);

    assertThat(Outcome.ok(folder, "fit @c.csv --boundary open").out())
        .contains("NOT TRUSTED", "repeated-rows");
  }

  @Test
  void aMissingTimeIsRefused() throws IOException {
    write("c.csv", names("t#").replace("t8", "t9"), row -> "");

    Outcome.of(folder, "fit @c.csv").assertRefused("t7 to t9", "equal steps");
  }

  @Test
  void anEnsembleHasOneMassInTheFitAndInTheReport() throws IOException {
    Outcome.ok(
        folder,
        "generate --theory phi4 --lattice 2x16 --kappa 0.47 --lambda 0 --plain --steps 4"
            + " --step-size 0.3 -n 2048 --threads 1 -o @free");
    JsonNode json = Outcome.ok(folder, "fit @free --json").json();
    Outcome.ok(folder, "report @free -o @report.html");

    Outcome.assertAgrees(json.path("mass"), FastMath.acosh(1 / 0.47 - 1), 0.04);
    assertThat(json.path("period").asInt()).isEqualTo(16);
    String mass =
        Estimate.of(
                json.path("mass").path("value").asDouble(),
                json.path("mass").path("error").asDouble())
            .toString();
    assertThat(Files.readString(folder.resolve("report.html"))).contains(mass);
    assertThat(Files.readString(folder.resolve("report-figures/correlators.csv")))
        .contains("fit, " + mass);
    Outcome.of(folder, "fit @free --skip 3").assertRefused("--skip", "histories");
  }

  @Test
  void gaugeFieldsHaveAStringTensionEvenWithoutTheirFields() {
    Outcome.ok(
        folder,
        "generate --theory u1 --lattice 8x8 --beta 2 --no-fields -n 512 --threads 1 -o @u1");
    JsonNode json = Outcome.ok(folder, "measure @u1 --json").json();

    Outcome.assertAgrees(json.path("string_tension"), -Math.log(0.697775), 0.006);
    assertThat(json.path("creutz_ratios").path("creutz_2x2").path("value").asDouble())
        .isCloseTo(
            json.path("observables").path("creutz_2x2").path("value").asDouble(), within(1e-12));
    assertThat(json.path("creutz_ratios").size()).isEqualTo(4);
  }
}
