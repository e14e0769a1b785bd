package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Progress;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.ModelOutput;
import org.latdiff.io.internal.store.Request;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.variates.internal.bases.HeadTraining;
import tools.jackson.databind.JsonNode;

/** Training an estimator, and measuring with it. */
class ImproveTest {
  private static final String THEORY = "--theory phi4 --kappa 0.55 --lambda 0.5";
  private static final String TRAINING = "improve @chains --updates 300 --width 6 --batch 64";
  private static Path folder;

  @BeforeAll
  static void train(@TempDir Path temporary) {
    folder = temporary;
    Outcome.ok(folder, "generate " + THEORY + " --lattice 4x8 -n 2048 --chains 4 -o @chains");
    Outcome.ok(folder, TRAINING + " --threads 1 -o @heads.safetensors");
  }

  @Test
  void eachGainIsTheRatioOfTheSquaredErrors() {
    JsonNode plain = Outcome.ok(folder, "measure @chains --json").json();
    JsonNode fixed = Outcome.ok(folder, "measure @chains --improve --json").json();
    JsonNode learned =
        Outcome.ok(folder, "measure @chains --with @heads.safetensors --json").json();

    assertThat(learned.propertyNames()).containsExactlyElementsOf(plain.propertyNames());
    assertThat(learned.path("trusted").asBoolean()).isTrue();
    learned
        .path("observables")
        .forEachEntry(
            (name, entry) -> {
              double ratio =
                  plain.at("/observables/" + name + "/error").asDouble()
                      / entry.path("error").asDouble();
              assertThat(entry.path("gain").asDouble())
                  .as(name)
                  .isGreaterThanOrEqualTo(1)
                  .isCloseTo(ratio * ratio, within(1e-9 * ratio * ratio));
            });
    assertThat(learned.at("/correlators/phi/gain")).hasSize(8);
    assertThat(fixed.at("/correlators/phi/gain/3").asDouble())
        .isGreaterThan(4)
        .isLessThan(learned.at("/correlators/phi/gain/3").asDouble());
    assertThat(Outcome.ok(folder, "measure @chains --improve").out())
        .contains("improved", "gain", "the control variates");
  }

  @Test
  void threadsAndShardsChangeNoByte() {
    Outcome.ok(folder, TRAINING + " --threads 2 -o @twice.safetensors");
    for (int shard = 0; shard < 2; shard++) {
      Outcome.ok(
          folder,
          "generate "
              + THEORY
              + " --lattice 4x8 -n 2048 --chains 4 --shard "
              + shard
              + "/2 -o @shard"
              + shard);
    }

    assertThat(folder.resolve("twice.safetensors"))
        .hasSameBinaryContentAs(folder.resolve("heads.safetensors"));
    assertThat(
            Outcome.ok(
                    folder, "measure @shard1 @shard0 --with @heads.safetensors --json --threads 2")
                .out())
        .isEqualTo(
            Outcome.ok(folder, "measure @chains --with @heads.safetensors --json --threads 1")
                .out());
  }

  @Test
  void anInterruptedTrainingGoesOnToTheSameBytes() {
    Settings settings =
        Settings.NONE.with(TrainingSettings.UPDATES, 100).with(TrainingSettings.WIDTH, 4);
    HeadTraining training =
        new HeadTraining(DiskEnsemble.open(folder.resolve("chains")), settings, 1, 1);
    Request request = Request.of("improve");
    List<Long> steps = new ArrayList<>();
    Progress killed =
        (task, done, total) -> {
          if (task.equals("training") && done > 60) {
            throw new IllegalStateException("killed");
          }
        };
    ModelOutput.produce(folder.resolve("whole"), request, training, Progress.SILENT, Duration.ZERO);
    assertThatThrownBy(
            () ->
                ModelOutput.produce(
                    folder.resolve("broken"), request, training, killed, Duration.ZERO))
        .hasMessage("killed");
    Outcome.of(folder, "measure @chains --with @broken").assertRefused("unfinished");
    ModelOutput.produce(
        folder.resolve("broken"),
        request,
        training,
        (task, done, total) -> steps.add(task.equals("training") ? done : 100),
        Duration.ZERO);

    assertThat(steps).allMatch(done -> done > 30);
    assertThat(folder.resolve("broken")).hasSameBinaryContentAs(folder.resolve("whole"));
  }

  @Test
  void theExportsHoldTheImprovedRows() {
    JsonNode improved =
        Outcome.ok(folder, "measure @chains --improve --json --csv @rows.csv")
            .json()
            .at("/observables/phi2");
    JsonNode column =
        Outcome.ok(folder, "analyze @rows.csv --json")
            .json()
            .path("columns")
            .valueStream()
            .filter(each -> each.path("name").asString().equals("phi2"))
            .findAny()
            .orElseThrow();

    assertThat(column.path("value").asDouble())
        .isCloseTo(improved.path("value").asDouble(), within(1e-12));
    assertThat(column.path("error").asDouble())
        .isCloseTo(
            improved.path("error").asDouble(), within(0.01 * improved.path("error").asDouble()));
  }

  @Test
  void importedFieldsAndOtherCouplingsAreImprovedToo() {
    Outcome.ok(folder, "import @chains/configs.npy " + THEORY + " --chains 4 -o @imported");

    assertThat(
            Outcome.ok(folder, "measure @imported --with @heads.safetensors --json")
                .json()
                .path("observables"))
        .isEqualTo(
            Outcome.ok(folder, "measure @chains --with @heads.safetensors --json")
                .json()
                .path("observables"));
    JsonNode shifted =
        Outcome.ok(folder, "measure @chains --at kappa=0.56 --improve --json").json();
    assertThat(shifted.path("trusted").asBoolean()).isTrue();
    assertThat(shifted.at("/observables/phi2/gain").asDouble()).isGreaterThan(4);
  }

  @Test
  void theReportShowsPlainAndImprovedSideBySide() throws IOException {
    Outcome.ok(folder, "report @chains --with @heads.safetensors -o @report.html");

    assertThat(Files.readAllLines(folder.resolve("report-figures/estimates.csv")).get(0))
        .contains("improved");
    assertThat(Jsoup.parse(folder.resolve("report.html").toFile()).text())
        .contains("can be trusted", "the control variates", "--with");
  }

  @Test
  void whatCouldBiasAnEstimateIsRefused() throws IOException {
    Outcome.ok(
        folder, "generate --theory phi4 --kappa 0.56 --lambda 0.5 --lattice 4x8 -n 64 -o @other");
    Outcome.ok(folder, "generate " + THEORY + " --lattice 4x4x4 -n 64 -o @cube");
    Outcome.ok(folder, "generate " + THEORY + " --lattice 4x8 -n 64 --no-fields -o @table");
    Outcome.ok(
        folder, "sample phi4-8 --lattice 4x4 -n 32 --solver euler-maruyama --steps 4 -o @sde");
    Outcome.ok(folder, "sample phi4-8 --lattice 4x4 -n 32 --steps 4 -o @drawn");
    byte[] bytes = Files.readAllBytes(folder.resolve("heads.safetensors"));
    bytes[bytes.length - 9] ^= 1;
    Files.write(folder.resolve("damaged.safetensors"), bytes);

    Outcome.of(folder, "measure @other --with @heads.safetensors")
        .assertRefused("kappa = 0.55", "kappa = 0.56");
    Outcome.of(folder, "measure @chains --at kappa=0.56 --with @heads.safetensors")
        .assertRefused("kappa = 0.56");
    Outcome.of(folder, "measure @cube --with @heads.safetensors").assertRefused("only the extents");
    Outcome.of(folder, "measure @chains --with @damaged.safetensors").assertRefused("checksum");
    Outcome.of(
            folder, "measure @chains --with ../core/src/test/resources/formats/1/phi4.safetensors")
        .assertRefused("latdiff estimator");
    Outcome.of(folder, "sample @heads.safetensors -o @none").assertRefused("latdiff model");
    Outcome.of(folder, "measure @table --improve").assertRefused("--no-fields");
    Outcome.of(folder, "measure @sde --improve").assertRefused("SDE");
    Outcome.of(folder, "measure @drawn --improve --estimator metropolis")
        .assertRefused("--estimator");
    Outcome.of(folder, TRAINING.replace("300", "301") + " -o @heads.safetensors")
        .assertRefused("updates");
  }
}
