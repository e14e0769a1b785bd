package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.io.internal.files.Disk;
import tools.jackson.databind.JsonNode;

/** generate, train, sample and measure, as a user gives them. */
class CommandsTest {
  private static final String GENERATE =
      "generate --theory phi4 --lattice 2x2 --kappa 0.67 --lambda 0.5 -n 4096 --seed 1";
  private static final String TRAIN = "train @hmc --updates 800 --width 8 --depth 1";
  private static final String SAMPLE = "sample @model -n 4096 --seed 2";

  private static Path folder;

  @BeforeAll
  static void runThePipeline(@TempDir Path temporary) throws IOException {
    folder = temporary;
    Outcome.ok(folder, GENERATE + " --threads 1 -o @hmc");
    Outcome.ok(folder, TRAIN + " --threads 1 -o @model");
    Outcome.ok(folder, SAMPLE + " --threads 1 -o @drawn");
    Outcome.ok(folder, "generate --theory u1 --lattice 3x4 --beta 1 -n 512 -o @gauge");
    byte[] model = Files.readAllBytes(folder.resolve("model"));
    Files.write(folder.resolve("cut"), Arrays.copyOf(model, model.length - 10));
  }

  @Test
  void twoThreadsWriteTheSameBytesAsOne() {
    Outcome.ok(folder, GENERATE + " --threads 2 -o @hmc2");
    Outcome.ok(folder, TRAIN + " --threads 2 -o @model2");
    Outcome.ok(folder, SAMPLE + " --threads 2 -o @drawn2");
    for (String name :
        List.of(
            "hmc#/configs.npy",
            "hmc#/meta.json",
            "model#",
            "drawn#/configs.npy",
            "drawn#/log_q.npy",
            "drawn#/meta.json")) {
      assertThat(folder.resolve(name.replace("#", "2")))
          .hasSameBinaryContentAs(folder.resolve(name.replace("#", "")));
    }
  }

  @Test
  void theJsonOfDrawsHasTheRightLogZ() {
    JsonNode json = Outcome.ok(folder, "measure @drawn --json").json();
    assertThat(json.propertyNames())
        .containsExactly(
            "n",
            "ess",
            "acceptance",
            "log_z",
            "observables",
            "correlators",
            "warnings",
            "trusted",
            "checks",
            "verdict");
    assertThat(json.get("observables").propertyNames())
        .containsExactly(
            "action_density",
            "magnetization",
            "abs_magnetization",
            "phi2",
            "susceptibility",
            "abs_susceptibility",
            "binder",
            "correlation_length");
    assertThat(json.get("n").asInt()).isEqualTo(4096);
    assertThat(json.get("ess").asDouble()).isBetween(0.8, 1.0);
    assertThat(json.at("/log_z/value").asDouble())
        .isCloseTo(4.454365, within(4 * json.at("/log_z/error").asDouble()));
    assertThat(json.at("/observables/binder/tau_int").isNull()).isTrue();
    JsonNode chain = Outcome.ok(folder, "measure @drawn --json --estimator metropolis").json();
    assertThat(chain.at("/observables/binder/tau_int").asDouble()).isGreaterThan(0.5);
  }

  @Test
  void theJsonOfChainsHasNullForWhatNeedsWeights() {
    JsonNode json = Outcome.ok(folder, "measure @gauge --json").json();
    assertThat(List.of(json.get("ess"), json.get("acceptance"), json.get("log_z")))
        .allMatch(JsonNode::isNull);
    assertThat(json.get("observables").propertyNames())
        .contains(
            "action_density",
            "plaquette",
            "wilson_2x3",
            "topological_charge",
            "topological_susceptibility");
    assertThat(json.at("/observables/plaquette").propertyNames())
        .containsExactly("value", "error", "tau_int");
  }

  @Test
  void theTableShowsErrorsInBracketsBesideExactValues() {
    assertThat(Outcome.ok(folder, "measure @gauge").out())
        .startsWith("u1 on 3x4, beta = 1: 512 fields")
        .containsPattern("plaquette +0\\.4\\d+\\(\\d\\d\\) +\\d\\.\\d\\d +0\\.446\\d+");
  }

  @Test
  void warningsGoToStandardErrorAndIntoTheJson() {
    Outcome.ok(folder, "sample @model -n 20 --lattice 3x5 -o @few");
    Outcome measured = Outcome.ok(folder, "measure @few --json");
    assertThat(measured.err()).contains("warning: the ESS rests on too few samples");
    assertThat(measured.json().get("warnings").get(0).asString())
        .contains("too few samples", "with -n");
    assertThat(measured.json().get("trusted").asBoolean()).isFalse();
    assertThat(measured.json().at("/checks/0/code").asString()).isEqualTo("few-samples");
    assertThat(measured.json().at("/checks/0/severity").asString()).isEqualTo("doubt");
    assertThat(measured.json().at("/checks/0/numbers/effective").asDouble()).isBetween(1.0, 20.0);
  }

  @Test
  void sdeSamplesHaveNoWeightsAndSayThatTheyAreUncorrected() {
    Outcome.ok(folder, "sample @model -n 64 --solver euler-maruyama --steps 20 -o @sde");
    Outcome measured = Outcome.ok(folder, "measure @sde --json");
    assertThat(measured.err()).contains("SDE samples are uncorrected");
    assertThat(measured.json().get("log_z").isNull()).isTrue();
    assertThat(folder.resolve("sde/log_q.npy")).doesNotExist();
  }

  @Test
  void theSavedChainIsTheOneThatMetropolisMeasures() {
    JsonNode direct =
        Outcome.ok(folder, "measure @drawn --json --estimator metropolis --save-chain @chain")
            .json();
    assertThat(Outcome.ok(folder, "measure @chain --json").json().get("observables"))
        .isEqualTo(direct.get("observables"));
  }

  @Test
  void theSameCommandAgainFindsItsWorkDone() {
    for (String line :
        List.of(GENERATE + " -o @hmc", TRAIN + " -o @model", SAMPLE + " -o @drawn")) {
      assertThat(Outcome.ok(folder, line).err()).startsWith("already done");
    }
  }

  @Test
  void aNanLossExitsWithOneAndLeavesNoModel() {
    Outcome outcome = Outcome.of(folder, "train @hmc --updates 50 --learning-rate 1e12 -o @nan");
    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err()).contains("NaN").hasLineCount(1);
    assertThat(Disk.names(folder)).noneMatch(name -> name.startsWith("nan"));
  }

  @Test
  void theVersionNamesThePathTheWidthAndTheThreads() {
    assertThat(Outcome.ok(folder, "--version").out())
        .containsPattern("vector, \\d+ bits")
        .containsPattern("threads: \\d+");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          '' | no command
          genrate | generate
          generate --theory phi4 --lattice 8x8 --kapa 0.6 --lambda 1 -o @new | --kappa
          generate --theory phi5 --lattice 8x8 -o @new | phi4
          generate --theory phi4 --lattice 8x8 --kappa 0.6 --lambda -1 -o @new | unbounded below
          generate --theory phi4 --lattice 8x8 --kappa 0.6 --lambda 0 -o @new | unbounded below
          generate --theory phi4 --lattice 8x0 --kappa 0.6 --lambda 1 -o @new | extent of 0
          generate --theory phi4 --lattice 8x8 --kappa 0.6 -o @new | no value for lambda
          generate --theory phi4 --kappa 0.6 --lambda 1 -o @new | needs a lattice
          generate --theory u1 --lattice 8x8 --beta 1 --kappa 0.6 -o @new | kappa
          generate --theory u1 --lattice 8x8 --beta NaN -o @new | finite
          generate --theory u1 --lattice 8x8 --beta one -o @new | --beta
          generate --theory u1 --lattice 8x8 --beta 1 -n 0 -o @new | n is 0
          generate --theory u1 --lattice 8x8 --beta 1 --threads 0 -o @new | threads is 0
          generate --theory u1 --lattice 8x8 --beta 5 --step-size 3 -o @new | frozen
          generate --theory u1 --lattice 8x8 --beta 1 | --output
          generate --theory u1 --lattice 8x8 --beta 1 -o @hmc | holds other work
          generate --theory u1 --lattice 8x8 --beta 1 -o @ | holds other work
          generate --theory u1 --lattice 8x8 --beta 1 -o @model | in the way
          train @nowhere -o @new | does not exist
          train @hmc --updates 5 --minutes 1 -o @new | one of them
          train @hmc --noise shaped -o @new | cosine
          train @hmc --net transformer -o @new | local
          train @hmc --updates 7 --width 8 --depth 1 -o @model | its updates is 800, not 7
          train @hmc -o @cut | exists
          train @gauge --from @model -o @new | model is of phi4
          train @drawn -o @new | a model's draws
          train @hmc --net unet --widths 8,8,8 -o @new | cannot halve
          train @hmc --net unet --width 8 -o @new | --widths
          train @hmc --symmetry none -o @new | always commutes
          train @hmc --loss guided --c0 1 -o @new | --loss denoising
          train @hmc --noise vp --sigma 3 -o @new | --noise ve
          train @gauge --noise vp -o @new | angles
          sample @model --solver euler-maruyama --trace exact -o @new | no log q
          sample @model --sigma-tilde 1 -o @new | euler-maruyama
          sample @model --probes 3 -o @new | --trace hutchinson
          measure @hmc --save-chain @new | with weights
          report @hmc -o @model | not a latdiff report
          report @hmc --model @model -o @new | drew none
          report @nowhere -o @new | does not exist
          reproduce table5 -o @new | did you mean
          reproduce table1 --paper --minutes 1 -o @new | one of them
          reproduce table1 --widths 8,8,8,8,8 -o @new | cannot halve
          reproduce table1 -o @hmc | holds other work
          sample @cut -o @new | cut short
          sample @hmc -o @new | directory
          sample @hmc/meta.json -o @new | not a safetensors
          sample @model --lattice 4x4x4 -o @new | 2 extents
          sample @model --lattice 2048x2048 -o @new | too large
          sample @model --steps 0 -o @new | steps is 0
          sample @model --seed 3 -o @drawn | its seed is 2, not 3
          measure @model | not a directory
          measure @hmc --estimator raw | without weights
          run phi4-9 -o @new | phi4-8
          run phi4-8 -o @hmc | holds other work
          """)
  void badInputGetsOneLineAndLeavesNothingBehind(String line, String cause) {
    List<String> before = Disk.names(folder);
    Outcome.of(folder, line).assertRefused(cause);
    assertThat(Disk.names(folder)).isEqualTo(before);
  }
}
