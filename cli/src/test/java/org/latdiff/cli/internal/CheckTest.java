package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.jsoup.Jsoup;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.ModelCheck;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.ModelFiles;
import tools.jackson.databind.JsonNode;

/** Deep in the ordered phase on 2x2, plain HMC keeps the sign of M that it starts with. */
class CheckTest {
  private static final String THEORY = "--theory phi4 --lattice 2x2 --kappa 3 --lambda 0.5";

  /** A missing half of Z shifts log Z by 0.69, which is over eight such errors. */
  private static final double LARGEST_ERROR = 0.08;

  private static Path folder;

  @BeforeAll
  static void trainOnOneSignAndOnBoth(@TempDir Path temporary) {
    folder = temporary;
    Outcome.ok(
        folder,
        "generate "
            + THEORY
            + " --plain --chains 1 --thinning 3 --thermalisation 200 -n 4096 -o @frozen");
    Outcome.ok(folder, "generate " + THEORY + " --seed 2 -n 1024 -o @fresh");
    Outcome.ok(
        folder, "train @frozen --symmetry t --depth 1 --updates 1500 -o @lopsided.safetensors");
    Outcome.ok(folder, "sample @lopsided.safetensors -n 1024 -o @drawn");
    Outcome.ok(folder, "generate " + THEORY + " -n 4096 -o @hmc");
    Outcome.ok(folder, "train @hmc --depth 1 --updates 1500 -o @sound.safetensors");
  }

  private static List<String> codes(JsonNode json) {
    return json.path("checks").valueStream().map(check -> check.path("code").asString()).toList();
  }

  /** By the trapezoid rule, which is exact to rounding on so smooth an integrand. */
  private static double exactLogZ() {
    double h = 0.1;
    double[][] transfer = new double[121][121];
    for (int i = 0; i < transfer.length; i++) {
      double a = h * (i - 60);
      Arrays.setAll(
          transfer[i],
          j ->
              h
                  * Math.exp(
                      6 * a * h * (j - 60) - (Math.pow(a, 4) + Math.pow(h * (j - 60), 4)) / 4));
    }
    // The four sites form a ring of double bonds.
    return Math.log(new Array2DRowRealMatrix(transfer).power(4).getTrace());
  }

  @Test
  void doubtsReachTheDrawsTheirChainAndTheReport() throws IOException {
    JsonNode json = Outcome.ok(folder, "measure @drawn --json --save-chain @chain").json();
    assertThat(json.path("trusted").asBoolean()).isFalse();
    assertThat(codes(json)).contains("one-sign", "missed-symmetry");
    assertThat(codes(Outcome.ok(folder, "measure @chain --json").json()))
        .contains("missed-symmetry");
    assertThat(Analysis.of(EnsembleFiles.read(folder.resolve("drawn"))).trusted()).isFalse();
    Outcome.ok(folder, "report @drawn -o @alone.html");
    assertThat(Jsoup.parse(folder.resolve("alone.html").toFile()).select(".verdict").text())
        .contains("do not quote", "misses a sector", "Not checked")
        .doesNotContain("can be trusted");
  }

  @Test
  void standardOutputAloneSaysWhetherToTrustIt() {
    String doubted = Outcome.ok(folder, "measure @drawn").out();

    assertThat(doubted)
        .contains("NOT TRUSTED", "one-sign: ", "missed-symmetry: ")
        .doesNotContain("the model, for each symmetry", "`");
    assertThat(Outcome.ok(folder, "check @lopsided.safetensors @fresh").out())
        .contains("missed-region: ")
        .doesNotContain("the model, on ");
    assertThat(Outcome.ok(folder, "report @drawn -o @told.html").out()).startsWith("NOT TRUSTED");
    assertThat(Outcome.ok(folder, "measure @hmc").out()).endsWith("trusted      yes\n");
  }

  @Test
  void theTheorysFieldsShowTheMissingHalfOfZ() throws IOException {
    JsonNode json = Outcome.ok(folder, "check @lopsided.safetensors @fresh --json").json();
    assertThat(codes(json)).contains("missed-region");
    assertThat(json.path("n").asInt()).isEqualTo(1024);
    assertThat(json.path("ess").asDouble()).isLessThan(0.01);

    Outcome.assertAgrees(json.path("log_z"), exactLogZ(), LARGEST_ERROR);
    Outcome.assertAgrees(
        json.path("draws").path("log_z"), exactLogZ() - Math.log(2), LARGEST_ERROR);
    Outcome.ok(folder, "report @drawn @fresh -o @both.html");
    assertThat(Jsoup.parse(folder.resolve("both.html").toFile()).text())
        .contains("misses a region", "the theory's fields 1024");
  }

  @Test
  void aSoundModelPassesOnBothSides() {
    JsonNode json = Outcome.ok(folder, "check @sound.safetensors @fresh --json").json();
    assertThat(codes(json)).isEmpty();
    Outcome.assertAgrees(json.path("log_z"), exactLogZ(), LARGEST_ERROR);
    Outcome.assertAgrees(json.path("draws").path("log_z"), exactLogZ(), LARGEST_ERROR);
    ModelCheck check =
        ModelCheck.of(
            ModelFiles.read(folder.resolve("sound.safetensors")),
            EnsembleFiles.read(folder.resolve("fresh")),
            1);
    assertThat(check.trusted()).isTrue();
    assertThat(check.ess()).isEqualTo(json.path("ess").asDouble()).isGreaterThan(0.5);
    assertThat(codes(Outcome.ok(folder, "check @sound.safetensors @hmc --json").json()))
        .containsExactly("training-data");
  }

  @Test
  void itsOwnTrainingDataCannotClearALopsidedModel() {
    assertThat(codes(Outcome.ok(folder, "check @lopsided.safetensors @frozen --json").json()))
        .contains("one-sign", "missed-symmetry");
  }

  @Test
  void drawsGiveBackTheirLogQAndConfirmNothing() throws IOException {
    assertThat(
            codes(
                Outcome.ok(folder, "check @lopsided.safetensors @drawn --json --log-q @q.npy")
                    .json()))
        .contains("not-independent");
    byte[] saved = Files.readAllBytes(folder.resolve("q.npy"));
    byte[] stored = Files.readAllBytes(folder.resolve("drawn/log_q.npy"));
    assertThat(Arrays.copyOf(saved, 128)).isEqualTo(Arrays.copyOf(stored, 128));
    for (int at = 128; at < stored.length; at += 8) {
      assertThat(ByteBuffer.wrap(saved).order(ByteOrder.LITTLE_ENDIAN).getDouble(at))
          .isCloseTo(
              ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN).getDouble(at), within(0.05));
    }
    Outcome.of(folder, "check @lopsided.safetensors @drawn --log-q @q.npy").assertRefused("exists");
  }

  @Test
  void drawsAloneAreNotCalledConfirmed() throws IOException {
    Outcome.ok(folder, "sample @sound.safetensors -n 512 -o @sound");
    assertThat(
            Outcome.ok(folder, "measure @sound --json")
                .json()
                .path("verdict")
                .path("unchecked")
                .toString())
        .contains("misses a region");
    Outcome.ok(folder, "report @sound -o @sound.html");
    assertThat(Jsoup.parse(folder.resolve("sound.html").toFile()).select(".verdict h2").text())
        .contains("nothing independent");
  }

  @Test
  void anotherTheoryIsRefused() {
    Outcome.of(folder, "check phi4-8 @fresh").assertRefused("kappa = 0.67", "kappa = 3");
    Outcome.of(folder, "check u1-16-b5 @fresh").assertRefused("u1", "phi4");
  }
}
