package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.zip.GZIPInputStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.util.internal.Sums;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** What measure saves must give measure's own results to another reader. */
class ExportTest {
  @TempDir Path folder;

  @Test
  void analyzeFindsTheSameErrorsInTheCsvOfChains() {
    Outcome.ok(folder, "generate --theory u1 --lattice 3x3 --beta 1 --thinning 1 -n 3000 -o @hmc");
    JsonNode measured =
        Outcome.ok(folder, "measure @hmc --json --csv @a.csv").json().get("observables");
    Outcome analysed = Outcome.ok(folder, "analyze @a.csv --json");
    assertThat(analysed.err()).doesNotContain("warning");
    assertThat(analysed.json().get("columns"))
        .filteredOn(column -> measured.has(column.get("name").asString()))
        .hasSize(measured.size() - 1)
        .allSatisfy(
            column ->
                assertThat(column.get("error").asDouble())
                    .isCloseTo(
                        measured.get(column.get("name").asString()).get("error").asDouble(),
                        within(1e-9)));
    Outcome.of(folder, "measure @hmc --csv @a.csv").assertRefused("exists");
  }

  @Test
  void weightsAndFluctuationsGiveTheReweightedEstimates() throws IOException {
    Outcome.ok(folder, "sample phi4-8 --lattice 4x4 -n 1000 -o @drawn");
    JsonNode measured =
        Outcome.ok(folder, "measure @drawn --json --csv @a.csv --pyerrors @a.json.gz")
            .json()
            .get("observables");
    assertThat(
            rows().stream()
                    .mapToDouble(
                        row ->
                            Double.parseDouble(row.get("weight"))
                                * Double.parseDouble(row.get("phi2")))
                    .sum()
                / 1000)
        .isCloseTo(measured.at("/phi2/value").asDouble(), within(1e-12));

    try (InputStream in = new GZIPInputStream(Files.newInputStream(folder.resolve("a.json.gz")))) {
      JsonNode binder =
          new JsonMapper()
              .readTree(in)
              .get("obsdata")
              .valueStream()
              .filter(entry -> entry.at("/tag/0").asString().equals("binder"))
              .findFirst()
              .orElseThrow();
      double[] deltas =
          binder
              .at("/data/0/replica/0/deltas")
              .valueStream()
              .mapToDouble(pair -> pair.get(1).asDouble())
              .toArray();
      assertThat(binder.at("/value/0").asDouble())
          .isCloseTo(measured.at("/binder/value").asDouble(), within(1e-12));
      assertThat(Sums.spread(deltas) / Math.sqrt(1000) / measured.at("/binder/error").asDouble())
          .isCloseTo(1, within(0.002));
    }
  }

  @Test
  void theKlAndR2FollowFromEachFieldsWeightAndAction() throws IOException {
    Outcome.ok(folder, "sample phi4-8 --lattice 4x4 -n 1000 -o @drawn");
    JsonNode measured = Outcome.ok(folder, "measure @drawn --json --quality --csv @a.csv").json();
    double[] logWeights = column("log_weight");
    double unexplained = Sums.spread(logWeights) / (16 * Sums.spread(column("action_density")));

    assertThat(measured.at("/quality/kl").asDouble())
        .isCloseTo(measured.at("/log_z/value").asDouble() - Sums.mean(logWeights), within(1e-9));
    assertThat(measured.at("/quality/r2").asDouble())
        .isCloseTo(1 - unexplained * unexplained, within(1e-9));
  }

  private List<CSVRecord> rows() throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setHeader()
        .get()
        .parse(new StringReader(Files.readString(folder.resolve("a.csv"))))
        .getRecords();
  }

  private double[] column(String name) throws IOException {
    return rows().stream().mapToDouble(row -> Double.parseDouble(row.get(name))).toArray();
  }

  private String ensembleId(String making) {
    Disk.deleteTree(folder.resolve("out"));
    Outcome.ok(folder, making + " -o @out/fields");
    Outcome.ok(folder, "measure @out/fields --pyerrors @out/a.json");
    return new JsonMapper()
        .readTree(folder.resolve("out/a.json"))
        .at("/obsdata/0/data/0/id")
        .asString();
  }

  /** Also, a name without .gz holds plain JSON. */
  @Test
  void whatSharesItsRandomNumbersIsOneEnsembleToPyerrors() {
    String hmc = "generate --theory u1 --lattice 2x2 -n 64 --beta ";
    String drawn = " --lattice 4x4 --steps 4 -n 32";
    List<String> ids = List.of(ensembleId(hmc + "1"), ensembleId("sample u1-16-b1" + drawn));

    assertThat(ids)
        .doesNotHaveDuplicates()
        .containsExactly(ensembleId(hmc + "1.1"), ensembleId("sample u1-16-b3" + drawn))
        .doesNotContain(
            ensembleId(hmc + "1 --seed 2"), ensembleId("sample u1-16-b1 --seed 2" + drawn));
  }

  @Test
  void correlatorsAndOtherCouplingsReachEveryFile() throws IOException {
    Outcome.ok(
        folder, "generate --theory phi4 --lattice 4x6 --kappa 0.6 --lambda 0.5 -n 2000 -o @hmc");
    JsonNode measured =
        Outcome.ok(
                folder,
                "measure @hmc --at kappa=0.62 --at lambda=0.51 --json --csv @a.csv --pyerrors"
                    + " @a.json")
            .json();
    assertThat(measured.get("at").toString()).isEqualTo("{\"kappa\":0.62,\"lambda\":0.51}");
    assertThat(measured.get("log_z").isNull()).isTrue();
    assertThat(measured.at("/correlators/phi/covariance/5")).hasSize(6);
    Map<String, Double> saved =
        new JsonMapper()
            .readTree(folder.resolve("a.json"))
            .get("obsdata")
            .valueStream()
            .collect(
                Collectors.toMap(
                    entry -> entry.at("/tag/0").asString(),
                    entry -> entry.at("/value/0").asDouble()));
    assertThat(saved.get("effective_mass(1)"))
        .isCloseTo(measured.at("/correlators/effective_mass/value/1").asDouble(), within(1e-9));
    assertThat(saved.get("log_z_change"))
        .isCloseTo(measured.at("/log_z_change/value").asDouble(), within(1e-9));
    Map<String, Double> means =
        Outcome.ok(folder, "analyze @a.csv --weight log_weight --json")
            .json()
            .get("columns")
            .valueStream()
            .collect(
                Collectors.toMap(
                    column -> column.get("name").asString(),
                    column -> column.get("value").asDouble()));
    assertThat(means.get("phi(2)[0]") - Math.pow(means.get("magnetization"), 2))
        .isCloseTo(measured.at("/correlators/phi/value/2").asDouble(), within(1e-9));
    Outcome.of(folder, "measure @hmc --at 0.62").assertRefused("--at", "kappa=0.68");
    Outcome.of(folder, "measure @hmc --at kappa=big").assertRefused("kappa", "a number");
  }

  @Test
  void aTableInPlaceOfTheFieldsGivesTheSameCorrelators() {
    String sample = "sample phi4-8 --lattice 4x6 -n 256 --steps 8 -o ";
    Outcome.ok(folder, sample + "@fields");
    Outcome.ok(folder, sample + "@table --no-fields");
    assertThat(Outcome.ok(folder, "measure @table --json").json().get("correlators"))
        .hasSize(2)
        .isEqualTo(Outcome.ok(folder, "measure @fields --json").json().get("correlators"));
    Outcome.of(folder, "measure @table --at kappa=0.68").assertRefused("--no-fields");
  }
}
