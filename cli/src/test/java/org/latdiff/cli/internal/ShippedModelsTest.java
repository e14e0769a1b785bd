package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.codec.digest.DigestUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Schwinger;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Workers;
import tools.jackson.databind.JsonNode;

class ShippedModelsTest {
  /** By extent, from thermodynamic integration, which {@code bench/run references} repeats. */
  private static final Map<Integer, Estimate> PHI4_LOG_Z =
      Map.of(
          8,
          Estimate.of(60.306, 0.002),
          16,
          Estimate.of(239.593, 0.005),
          32,
          Estimate.of(957.18, 0.02));

  /** By model, at the coupling of its trial, from integrating Markov chains over β. */
  private static final Map<String, Estimate> SPIN_LOG_Z =
      Map.of(
          "o2-16-b1.1", Estimate.of(187.76, 0.06),
          "o3-16-b1.3", Estimate.of(160.78, 0.05),
          "o2-range", Estimate.of(38.866, 0.015),
          "o3-range", Estimate.of(48.017, 0.018));

  @TempDir Path folder;

  /**
   * Draws from one model, as many as a few seconds allow.
   *
   * @param steps those that sampling chooses, by a search that would cost more than these draws
   * @param ess on that lattice
   * @param at the couplings, for a range
   */
  private record Trial(
      String name,
      Lattice lattice,
      Solver solver,
      int steps,
      int draws,
      double ess,
      Map<String, Double> at) {
    Trial(String name, Lattice lattice, Solver solver, int steps, int draws, double ess) {
      this(name, lattice, solver, steps, draws, ess, Map.of());
    }

    static Trial of(String name, Solver solver, int steps, int draws) {
      return new Trial(
          name,
          ModelFiles.shipped(name).theory().lattice(),
          solver,
          steps,
          draws,
          ShippedModels.ess(name));
    }

    Trial at(String couplings) {
      return new Trial(
          name, lattice, solver, steps, draws, ess, SamplingSettings.AT.parse(couplings));
    }

    Analysis run() {
      TrainedModel model = TrainedModel.of(ModelFiles.shipped(name));
      SamplingPlan plan =
          new SamplingPlan.Flow(
              solver,
              new SolverError(steps, 0, 0),
              Optional.empty(),
              4 * steps,
              model.theory().lattice().toString(),
              true);
      SamplingJob job =
          new SamplingJob(model, theory(), draws, new Provenance(plan, 11, List.of(), List.of()));
      return Analysis.of(MemoryEnsemble.compute(job, 1, Progress.SILENT));
    }

    Theory theory() {
      return TrainedModel.of(ModelFiles.shipped(name)).theoryAt(at).on(lattice);
    }
  }

  /**
   * The slowest first. The plain model's weights scatter so widely that it also runs on 4x4, and
   * the deep one is so slow that it runs only there.
   */
  private static final List<Trial> TRIALS =
      List.of(
          Trial.of("u1-64-b7", Solver.RK4, 48, 32),
          new Trial("u1-16-b5-plain", Lattice.of(4, 4), Solver.RK4_GAUSS, 96, 1024, 0.92),
          Trial.of("u1-16-b5-plain", Solver.RK4_GAUSS, 48, 128),
          new Trial("u1-16-b5-links", Lattice.of(4, 4), Solver.RK4_GAUSS, 96, 128, 0.97),
          Trial.of("schwinger-16", Solver.RK4_GAUSS, 16, 512),
          Trial.of("o2-16-b1.1", Solver.RK4, 32, 64),
          Trial.of("o3-16-b1.3", Solver.RK4, 24, 32),
          Trial.of("o2-range", Solver.RK4, 24, 64).at("beta=1"),
          Trial.of("o3-range", Solver.RK4, 24, 64).at("beta=1.4"),
          Trial.of("su3-4d-b2", Solver.RK4, 8, 32),
          Trial.of("su2-4d-b1", Solver.RK4, 8, 96),
          Trial.of("su3-16-b6", Solver.RK4, 16, 32),
          Trial.of("su3-range", Solver.RK4, 12, 32).at("beta=4.5"),
          Trial.of("su3-16-b5", Solver.RK4, 12, 32),
          Trial.of("su2-range", Solver.RK4, 12, 32).at("beta=2.9"),
          Trial.of("su2-16-b2.7", Solver.RK4, 12, 32),
          Trial.of("su2-16-b2.2", Solver.RK4, 12, 32),
          new Trial("phi4-64", Lattice.of(32, 32), Solver.RK4_GAUSS, 24, 160, 0.96),
          Trial.of("phi4-32", Solver.RK4_GAUSS, 24, 160),
          Trial.of("phi4-16", Solver.RK4_GAUSS, 24, 384),
          Trial.of("phi4-16-fast", Solver.RK4_GAUSS, 24, 1024),
          Trial.of("phi4-range", Solver.RK4_GAUSS, 24, 1024).at("kappa=0.67,lambda=0.5"),
          Trial.of("phi4-8", Solver.RK4_GAUSS, 24, 768),
          Trial.of("u1-range", Solver.RK4, 32, 256).at("beta=4.6"),
          Trial.of("u1-16-b7", Solver.RK4, 32, 384),
          Trial.of("u1-16-b5", Solver.RK4, 32, 384),
          Trial.of("u1-16-b3", Solver.RK4, 24, 384),
          Trial.of("u1-16-b1", Solver.RK4, 12, 384));

  private static Estimate reference(Trial trial) {
    if (trial.theory().exactLogZ().isPresent()) {
      return Estimate.of(trial.theory().exactLogZ().getAsDouble(), 0);
    }
    if (SPIN_LOG_Z.containsKey(trial.name())) {
      return SPIN_LOG_Z.get(trial.name());
    }
    if (trial.theory() instanceof SuN gauge) {
      return strongCoupling(gauge);
    }
    // From the dense determinant and another model, in PyTorch.
    return trial.theory() instanceof Schwinger
        ? Estimate.of(1181.74, 0.05)
        : PHI4_LOG_Z.get(trial.lattice().extent(0));
  }

  /**
   * In four dimensions each site has 6 plaquettes, 4 cubes and 36 double cubes. A closed surface of
   * A plaquettes adds N² u^A, for each of its orientations that differ.
   */
  private static Estimate strongCoupling(SuN theory) {
    SuN plane = theory.with(Lattice.of(16, 16), theory.couplings());
    double u = plane.exactValues().get("plaquette");
    double surface = (theory.colours() == 2 ? 4 : 18) * theory.lattice().volume();
    double last = 36 * surface * Math.pow(u, 10);
    return Estimate.of(
        6 * theory.lattice().volume() * plane.exactLogZ().orElseThrow() / 256
            + 4 * surface * Math.pow(u, 6)
            + last,
        last / 2);
  }

  /** The tolerance comes from the listed ESS, so weights that go wild cannot widen it. */
  @Tag("slow")
  @Test
  void eachHasTheRightLogZ() {
    assertThat(TRIALS).extracting(Trial::name).containsAll(ShippedModels.names());
    Analysis[] results = new Analysis[TRIALS.size()];
    try (Workers team = new Workers(Workers.allCores())) {
      team.forEach(results.length, (member, i) -> results[i] = TRIALS.get(i).run());
    }

    for (int i = 0; i < results.length; i++) {
      Trial trial = TRIALS.get(i);
      Estimate truth = reference(trial);
      double error = Math.hypot(Math.sqrt((1 / trial.ess() - 1) / trial.draws()), truth.error());

      assertThat(results[i].logZ().orElseThrow().value())
          .as("%s", trial)
          .isCloseTo(truth.value(), within(4 * error));
      // For nearly log-normal weights −log ESS is a variance, which 32 draws give to a quarter.
      assertThat(Math.log(results[i].ess().orElseThrow()) / Math.log(trial.ess()))
          .as("%s", trial)
          .isLessThan(2);
    }
  }

  /** People cite them by name. */
  @Test
  void eachKeepsItsWeights() throws IOException {
    assertThat(
            ShippedModels.names().stream()
                .map(name -> DigestUtils.sha256Hex(ShippedModels.bytes(name)) + "  " + name))
        .containsExactlyInAnyOrderElementsOf(
            Files.readAllLines(Path.of("src/test/resources/published/models.sha256")));
  }

  @Test
  void theyAreListedAndAWrongNameGetsAGuess() {
    assertThat(Outcome.ok(folder, "models").out())
        .containsPattern("u1-64-b7 +u1 on 64x64, beta = 7")
        .hasLineCount(1 + ShippedModels.names().size());
    Outcome.of(folder, "sample phi4-61 -o @new").assertRefused("did you mean");
  }

  /** Only what does not depend on the machine's speed. */
  @Tag("slow")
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
        .contains("training", "integration");
  }

  /** The model never saw the other sign, so its log Z is low by log 2, however fast it comes. */
  @Test
  void aModelThatMissesASectorWinsNoRace() {
    Outcome.ok(
        folder,
        "generate --theory phi4 --lattice 3x3 --kappa 1.6 --lambda 0.5 --plain --chains 1"
            + " --thermalisation 100 --thinning 2 -n 512 -o @half");
    Outcome.ok(folder, "train @half --symmetry t --width 8 --depth 1 --updates 200 -o @blind");
    JsonNode race = Outcome.ok(folder, "race @blind --seconds 0.1 --json").json();
    assertThat(race.get("trusted").asBoolean()).isFalse();
    assertThat(race.get("checks").findValuesAsString("code")).contains("one-sign", "disagreement");
    assertThat(race.findValues("winner")).isNotEmpty().allMatch(JsonNode::isNull);
    assertThat(race.at("/log_z/ratio").isNull()).isTrue();
    assertThat(Outcome.ok(folder, "race @blind --seconds 0.01").out())
        .contains("no winner", "one-sign")
        .doesNotContain("as fast");
  }

  /** At this coupling the larger loops are noise, so the Creutz ratios may have no value. */
  @Test
  void aGaugeModelRacesTheHeatBath() {
    Outcome.ok(folder, "generate --theory su2 --lattice 6x6 --beta 0.1 -n 256 -o @chain");
    Outcome.ok(folder, "train @chain --updates 4 --width 4 --depth 1 -o @links");
    JsonNode rates =
        Outcome.ok(folder, "race @links --seconds 0.2 --json").json().at("/rates/plaquette");
    assertThat(rates.propertyNames())
        .containsExactly("model", "plain_hmc", "heat_bath", "improved_chain");
    assertThat(rates.values()).allMatch(rate -> rate.asDouble() > 0);
  }
}
