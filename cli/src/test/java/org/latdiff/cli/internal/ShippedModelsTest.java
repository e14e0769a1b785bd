package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.EnsembleFiles;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.stats.Estimate;
import tools.jackson.databind.JsonNode;

class ShippedModelsTest {
  /** From thermodynamic integration, with errors far below those of these few draws. */
  private static final Map<String, Double> PHI4_LOG_Z =
      Map.of("phi4-8", 60.306, "phi4-16", 239.593, "phi4-32", 957.18);

  @TempDir Path folder;

  static List<String> names() {
    return ShippedModels.names();
  }

  /** The largest lattice runs at a quarter of its volume, and the slowest model with few steps. */
  @ParameterizedTest
  @MethodSource("names")
  void eachHasTheRightLogZ(String name) {
    String flags =
        name.startsWith("u1-64") ? " --lattice 32x32" : name.endsWith("plain") ? " --steps 48" : "";
    Outcome.ok(folder, "sample " + name + " -n 128 --seed 11 -o @drawn" + flags);
    Ensemble drawn = EnsembleFiles.read(folder.resolve("drawn"));
    Analysis analysis = Analysis.of(drawn);
    Estimate logZ = analysis.logZ().orElseThrow();
    assertThat(logZ.value())
        .isCloseTo(
            drawn.theory().exactLogZ().orElseGet(() -> PHI4_LOG_Z.get(name)),
            within(4 * logZ.error()));
    // For nearly log-normal weights −log ESS is a variance, which 128 draws give to an eighth.
    assertThat(Math.log(analysis.ess().orElseThrow()) / Math.log(ShippedModels.ess(name)))
        .isLessThan(2);
  }

  @Test
  void theyAreListedAndAWrongNameGetsAGuess() {
    assertThat(Outcome.ok(folder, "models").out())
        .containsPattern("u1-64-b7 +u1 on 64x64, beta = 7")
        .hasLineCount(10);
    Outcome.of(folder, "sample phi4-61 -o @new").assertRefused("did you mean");
  }

  /** Only what does not depend on the machine's speed. */
  @Test
  void theRaceGivesEachRunnerARateOrCallsItFrozen() {
    Outcome.ok(folder, "generate --theory u1 --lattice 12x12 --beta 30 -n 256 -o @hmc");
    Outcome.ok(folder, "train @hmc --updates 300 --width 8 -o @model");
    JsonNode stiff =
        Outcome.ok(folder, "race @model --seconds 0.3 --json")
            .json()
            .at("/observables/topological_susceptibility");
    assertThat(stiff.at("/plain_hmc/frozen").asBoolean()).isTrue();
    assertThat(stiff.at("/plain_hmc/rate").isNull()).isTrue();
    assertThat(Outcome.ok(folder, "race phi4-8 --seconds 0.3").out())
        .containsPattern("binder +\\d")
        .contains("training");
  }
}
