package org.latdiff.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.Safetensors;
import org.latdiff.io.internal.format.ModelV1;
import org.latdiff.io.internal.format.ProvenanceV1;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EstimatorFile;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SmallPhi4;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.TrainedHeads;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Stored files of every format version. They are never written again; see their README. */
class FormatVersionsTest {
  private static final Path VERSION_1 = Path.of("src/test/resources/formats/1");

  static List<String> models() {
    return Disk.names(VERSION_1).stream()
        .filter(name -> name.endsWith(".safetensors"))
        .map(name -> name.replace(".safetensors", ""))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("models")
  @ValueSource(strings = "../2/cavity")
  void aStoredModelStillDrawsItsStoredEnsemble(String name) {
    Ensemble stored = EnsembleFiles.read(VERSION_1.resolve(name));
    Ensemble again =
        Sampler.of(ModelFiles.read(VERSION_1.resolve(name + ".safetensors")))
            .steps(16)
            .draw(stored.size(), 1);
    assertThat(again.theory()).hasToString(stored.theory().toString());
    for (int i = 0; i < stored.size(); i++) {
      assertThat(again.field(i)).containsExactly(stored.field(i), within(1e-4));
      assertThat(again.logQ(i)).isCloseTo(stored.logQ(i), within(1e-4));
    }
  }

  @Test
  void aStoredRangeStillDrawsBetweenItsCouplingsAndLattices() {
    Ensemble stored = EnsembleFiles.read(VERSION_1.resolveSibling("2/range"));
    Model range = ModelFiles.read(VERSION_1.resolveSibling("2/range.safetensors"));
    Ensemble again =
        Sampler.of(range, Map.of("kappa", 0.3)).on(Lattice.of(2, 3)).steps(16).draw(3, 1);

    assertThat(range.range()).isEqualTo(Map.of("kappa", List.of(0.2, 0.5)));
    assertThat(again.field(2)).containsExactly(stored.field(2), within(1e-4));
    assertThat(again.logQ(2)).isCloseTo(stored.logQ(2), within(1e-4));
  }

  @Test
  void storedDrawsWithoutWeightsOrFieldsOpenWhole() {
    assertThat(Analysis.of(EnsembleFiles.read(VERSION_1.resolve("sde"))).warnings())
        .anyMatch(line -> line.contains("uncorrected"));
    Ensemble shards =
        DiskEnsemble.open(List.of(VERSION_1.resolve("shard-1"), VERSION_1.resolve("shard-0")));
    Ensemble again =
        Sampler.of(ModelFiles.read(VERSION_1.resolve("phi4.safetensors"))).steps(16).draw(34, 1);
    assertThat(Analysis.of(shards).estimate(Phi4.BINDER).value())
        .isCloseTo(Analysis.of(again).estimate(Phi4.BINDER).value(), within(1e-4));
  }

  /** Its theory has gained observables since. */
  @Test
  void aStoredTableGivesWhatItHolds() {
    Map<String, Estimate> estimates =
        Analysis.of(EnsembleFiles.read(VERSION_1.resolve("u1-table"))).estimates();
    assertThat(estimates).hasSize(19).containsKey("wilson_4x3").doesNotContainKey("polyakov_loop");
    assertThat(estimates.get("action_density").value())
        .isCloseTo(-estimates.get("plaquette").value(), within(1e-12));
  }

  @Test
  void storedDrawsWithFermionsKeepTheirAction() {
    StoredEnsemble draws = DiskEnsemble.open(VERSION_1.resolve("schwinger"));
    assertThat(draws.storedAction(2).orElseThrow())
        .isCloseTo(draws.theory().action(draws.field(2)), within(1e-10));
  }

  @Test
  void storedChainsOpenWhole() {
    Ensemble chains = EnsembleFiles.read(VERSION_1.resolve("chains"));
    assertThat(chains.theory()).hasToString("phi4 on 2x2, kappa = 0.67, lambda = 0.5");
    assertThat(StoredEnsemble.of(chains).provenance().replicas()).containsExactly(64, 64);
    Checks.assertAgrees(
        "phi2",
        Analysis.of(chains).estimate(Phi4.PHI2),
        SmallPhi4.solve(0.67, 0.5).values().get("phi2"),
        0.08);
  }

  /** They are normal numbers, whose force is their negative. */
  @Test
  void storedFieldsOfAnotherProgramKeepTheirForcesAndSymmetries() {
    StoredEnsemble chain = DiskEnsemble.open(VERSION_1.resolve("external-chain"));

    assertThat(chain.theory().symmetries()).containsExactly(Symmetry.SIGN_FLIP);
    assertThat(chain.storedForce(63).orElseThrow())
        .containsExactly(Arrays.stream(chain.field(63)).map(x -> -x).toArray(), within(1e-6));
  }

  /**
   * Its heads and its gains must stay what they were. Any heads give an exact estimate, but a
   * changed network would gain little.
   */
  @Test
  void aStoredEstimatorStillGains() {
    TrainedHeads heads =
        EstimatorFile.read(VERSION_1.resolveSibling("estimators/1/phi4.safetensors")).heads();
    StoredEnsemble chains = StoredEnsemble.of(Hmc.of(heads.theory()).generate(2048, 1));
    Map<String, Double> learned = Improvement.of(chains, Bases.learned(chains, heads), 1).gains();

    assertThat(heads.theory()).hasToString("phi4 on 4x6, kappa = 0.55, lambda = 0.5");
    assertThat(learned.get("phi(2)"))
        .isGreaterThan(2 * Analysis.improved(chains).gains().get("phi(2)"));
  }

  @Test
  void storedSpinsKeepTheirComponents() {
    StoredEnsemble chains = DiskEnsemble.open(VERSION_1.resolveSibling("2/spins"));
    assertThat(chains.theory()).hasToString("on with 3 components on 2x3, beta = 1.3");
    Checks.assertSameFields(
        chains,
        MemoryEnsemble.compute(
            new HmcJob(chains.theory(), chains.provenance()), 1, Progress.SILENT),
        8);
  }

  @Test
  void aStoredEstimatorOfSpinsStillGains() {
    TrainedHeads heads =
        EstimatorFile.read(VERSION_1.resolveSibling("estimators/2/spins.safetensors")).heads();
    StoredEnsemble chains = StoredEnsemble.of(Hmc.of(heads.theory()).threads(1).generate(2048, 1));
    Summary learned = Improvement.of(chains, Bases.learned(chains, heads), 1);

    Checks.assertAgrees(
        "chi",
        learned.estimate("susceptibility"),
        chains.theory().exactValues().get("susceptibility"),
        0.01);
    assertThat(learned.gains().get("spin(3)"))
        .isGreaterThan(2 * Analysis.improved(chains).gains().get("spin(3)"));
  }

  /** Through the working types and back, so that a rename among those cannot change a file. */
  @Test
  void whatIsReadIsWrittenAsItWas() {
    for (String name : Disk.names(VERSION_1)) {
      Path path = VERSION_1.resolve(name);
      if (Files.isDirectory(path)) {
        JsonNode stored = Json.read(path.resolve("meta.json")).path("provenance");
        assertThat(ProvenanceV1.tree(ProvenanceV1.read(stored, path)))
            .hasToString(stored.toString());
      } else {
        ObjectNode stored =
            Json.parse(Safetensors.read(path).metadata().get("latdiff"), path).asObject();
        List<String> apart = List.of("request", "latdiff_version");
        assertThat(ModelV1.tree(ModelFile.read(path).model()).remove(apart))
            .hasToString(stored.remove(apart).toString());
      }
    }
  }

  /** It has a centre, shifts and two shells. */
  @Test
  void aStoredModelWithoutSymmetriesStillDrawsItsStoredEnsemble() {
    Path folder = VERSION_1.resolveSibling("2");
    Ensemble stored = EnsembleFiles.read(folder.resolve("lopsided"));
    Ensemble again =
        Sampler.of(ModelFiles.read(folder.resolve("lopsided.safetensors"))).steps(8).draw(4, 1);
    assertThat(again.field(3)).containsExactly(stored.field(3), within(1e-4));
    assertThat(again.logQ(3)).isCloseTo(stored.logQ(3), within(1e-4));
  }

  /** A job that was left half done goes on with the proposals that began it. */
  @Test
  void storedChainsOfAFormulaOpenAndGoOnToTheSameBits() {
    StoredEnsemble chains = DiskEnsemble.open(VERSION_1.resolveSibling("2/formula"));
    List<float[]> again = new ArrayList<>();
    new HmcJob(chains.theory(), chains.provenance())
        .worker()
        .compute(0, 1, chains.storedField(0), (index, field, logQ) -> again.add(field));

    assertThat(chains.theory()).hasToString("sine-gordon on 2x3, g = 0.5");
    assertThat(chains.theory().observables()).last().hasToString("cosine");
    assertThat(((HmcPlan) chains.provenance().plan()).update()).isEqualTo(LaneUpdate.NAME);
    assertThat(again).hasSize(7).last().isEqualTo(chains.storedField(7));
  }
}
