package org.latdiff.mcmc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.JobRun;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.ensemble.internal.Tally;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SmallPhi4;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class LaneChainsTest {
  private static final List<String> FLIP = List.of("sign-flip");
  private static final List<String> CLUSTERS = List.of("wolff-cluster", "sign-flip");
  private static final List<String> CENTRE = List.of("centre-flip", "sign-flip");

  private static HmcJob job(Theory theory, List<String> moves, List<Integer> lengths) {
    HmcPlan.Mixing mixing = new HmcPlan.Mixing(1, 1, "");
    Pace pace = Description.of(theory).plugin().lanes(theory).orElseThrow().firstPace();
    HmcPlan plan = new HmcPlan(LaneUpdate.NAME, moves, pace, 200, 1, mixing, Map.of());
    return new HmcJob(theory, new Provenance(plan, 1, lengths, List.of()));
  }

  private static StoredEnsemble made(HmcJob job, int threads) {
    return MemoryEnsemble.compute(job, threads, Progress.SILENT);
  }

  /** The chain of each lane, as the values of some observables that are plain means. */
  private static List<Estimate> means(Theory theory, int updates, Observable... observables) {
    Chains chains =
        new LaneChains(theory, FLIP, IntStream.range(0, 16).toArray(), n -> Rng.of(1, "test", n));
    chains.warmUp(chains.firstPace(), 200);
    double[][][] values = new double[observables.length][16][updates];
    for (int n = 0; n < updates; n++) {
      chains.advance(chains.firstPace(), 1);
      for (int lane = 0; lane < 16; lane++) {
        double[] field = chains.field(lane);
        for (int k = 0; k < observables.length; k++) {
          values[k][lane][n] = observables[k].measurements().get(0).of(theory, field);
        }
      }
    }
    return Arrays.stream(values).map(own -> GammaMethod.analyse(List.of(own)).estimate()).toList();
  }

  /** The last has two wells with a high barrier. */
  @ParameterizedTest
  @CsvSource({"0.67, 0.5", "-0.4, 1", "0, 0.3", "0.3, 6"})
  void twoByTwoMatchesTheGridSum(double kappa, double lambda) {
    Theory theory = Phi4.of(Lattice.of(2, 2), kappa, lambda);
    Map<String, Double> exact = SmallPhi4.solve(kappa, lambda).values();
    List<Estimate> found = means(theory, 16_000, Phi4.PHI2, Phi4.ABS_MAGNETIZATION);
    Checks.assertAgrees("φ²", found.get(0), exact.get("phi2"), 0.0012);
    Checks.assertAgrees("|M|", found.get(1), exact.get("abs_magnetization"), 0.0012);
  }

  /** ⟨S⟩ = V/2, and ⟨φ²⟩ is the mean of 1 / 2(1 − κ Σ cos k). */
  @ParameterizedTest
  @CsvSource({
    "1, 0.5",
    "7, 0.9",
    "1x4, 0.4",
    "3x5, -0.5",
    "2x3x1, 0.3",
    "5x5x7, 0.3",
    "3x2x3x4, 0.2"
  })
  void theFreeFieldIsRightAtAnyExtents(String extents, double kappa) {
    Lattice lattice = Lattice.parse(extents);
    double phi2 = 0;
    for (int mode = 0; mode < lattice.volume(); mode++) {
      double cosines = 0;
      for (int axis = 0; axis < lattice.dimension(); axis++) {
        cosines += Math.cos(2 * Math.PI * lattice.coordinate(mode, axis) / lattice.extent(axis));
      }
      phi2 += 0.5 / (1 - kappa * cosines) / lattice.volume();
    }
    int updates = 100_000 / lattice.volume() / (lattice.volume() < 5 ? 4 : 1);
    List<Estimate> found =
        means(Phi4.of(lattice, kappa, 0), updates, Phi4.PHI2, Observable.ACTION_DENSITY);
    Checks.assertAgrees("φ²", found.get(0), phi2, 0.004 * phi2);
    Checks.assertAgrees("S/V", found.get(1), 0.5, 0.0015);
  }

  /** The reference is an independent simulation. */
  @Test
  void storedChainsWithAndWithoutClustersAreRight() {
    for (List<String> moves : List.of(FLIP, CLUSTERS)) {
      Theory theory = Phi4.of(Lattice.of(4, 4), 0.67, 0.5);
      Analysis analysis = Analysis.of(made(job(theory, moves, Collections.nCopies(16, 4096)), 1));
      Checks.assertAgrees(
          analysis,
          Map.of("magnetization", 0.0, "abs_magnetization", 0.72177, "binder", 0.54054),
          0.005);
      assertThat(analysis.warnings()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"2, 2x2, 0.6", "2, 3x4, 9", "3, 2x3, 1.5", "3, 3x3, 20"})
  void storedLinksReachTheExactSolution(int colours, String extents, double beta) {
    Theory theory = SuN.of(colours, Lattice.parse(extents), beta);
    Analysis analysis = Analysis.of(made(job(theory, CENTRE, Collections.nCopies(16, 512)), 1));
    Checks.assertAgrees(analysis, theory.exactValues(), 0.02);
  }

  /** The references come from an independent heat bath. */
  @ParameterizedTest
  @CsvSource({"2, 8x8x8, 5, 0.78679, 0.00015", "3, 4x4x4x4, 5.7, 0.5591, 0.0007"})
  void thePlaquetteAboveTwoDimensions(
      int colours, String extents, double beta, double reference, double error) {
    Estimate found =
        means(SuN.of(colours, Lattice.parse(extents), beta), 100, SuN.PLAQUETTE).get(0);
    Checks.assertAgrees("plaquette", found, Estimate.of(reference, error), 2 * error);
  }

  /** Without the warm-up, local updates leave hot starts with walls across this strip. */
  @Test
  void noChainKeepsADomainWallDeepInTheBrokenPhase() {
    Theory theory = Phi4.of(Lattice.of(6, 48), 2, 0.5);
    Ensemble fields = made(job(theory, FLIP, Collections.nCopies(32, 4)), 1);
    double[] means = IntStream.range(0, 128).mapToDouble(i -> Sums.mean(fields.field(i))).toArray();
    assertThat(Arrays.stream(means).map(Math::abs).min().orElseThrow()).isGreaterThan(1.9);
    assertThat(Arrays.stream(means).filter(mean -> mean > 0).count()).isBetween(40L, 88L);

    Chains quenched =
        new LaneChains(theory, FLIP, IntStream.range(0, 16).toArray(), n -> Rng.of(1, "test", n));
    quenched.advance(LaneUpdate.PACE, 200);
    assertThat(IntStream.range(0, 16).mapToDouble(lane -> Sums.mean(quenched.field(lane))))
        .anyMatch(mean -> Math.abs(mean) < 1.5);
  }

  @Test
  void bytesDependOnNoThreadsShardsOrRestarts() {
    List<Integer> lengths = IntStream.range(0, 19).mapToObj(chain -> 3 + chain % 2).toList();
    Theory phi4 = Phi4.of(Lattice.of(3, 4), 0.6, 0.5);
    for (HmcJob job :
        List.of(
            job(phi4, FLIP, lengths),
            job(phi4, CLUSTERS, lengths),
            job(SuN.of(2, Lattice.of(2, 3, 2), 3), CENTRE, lengths),
            job(SuN.of(3, Lattice.of(3, 2), 5), CENTRE, lengths))) {
      StoredEnsemble whole = made(job, 1);
      Checks.assertSameFields(whole, made(job, 19), job.size());

      // The second shard begins with chain 9: one chain is done, and two are under way.
      Tally done = new Tally(10, Map.of(11, job.start(11) + 2, 13, job.start(13) + 1));
      float[][] rest = new float[job.size()][];
      new JobRun(job, new Shard(1, 2), done)
          .run(1, Progress.SILENT, whole::storedField, (i, field, logQ) -> rest[i] = field);
      int[] computed = IntStream.range(0, job.size()).filter(i -> rest[i] != null).toArray();
      assertThat(computed).hasSize(job.size() - job.start(10) - 3);
      Arrays.stream(computed).forEach(i -> assertThat(rest[i]).isEqualTo(whole.storedField(i)));
    }
  }

  /** A change here would let a half-done job finish with other bytes. */
  @Test
  void theFieldsAreThoseThatStoredJobsExpect() {
    StoredEnsemble fields = made(job(Phi4.of(Lattice.of(3, 4), 0.6, 0.5), FLIP, List.of(2)), 1);
    assertThat(Arrays.hashCode(fields.storedField(1))).isEqualTo(1824423117);
  }

  private static HmcPlan tuned(Theory theory, Settings settings, int size, int threads) {
    return new Tuner(theory, settings, size, 16, 1).run(threads, Progress.SILENT).plan();
  }

  @Test
  void theTunerChoosesByCost() {
    Theory usual = Phi4.of(Lattice.of(8, 8), 0.6, 0.5);
    HmcPlan plan = tuned(usual, Settings.NONE, 1 << 20, 1);
    assertThat(plan.scheme()).isEqualTo(new Scheme(LaneUpdate.NAME, FLIP));
    assertThat(tuned(usual, Settings.NONE, 1 << 20, 3)).isEqualTo(plan);
    // Walls across a strip are common here, and local updates move them slowly.
    assertThat(tuned(Phi4.of(Lattice.of(2, 64), 1, 0.5), Settings.NONE, 1 << 20, 1).moves())
        .isEqualTo(CLUSTERS);
  }

  @Test
  void theHeatBathTakesLanesInALongRunOfManyChains() {
    Theory theory = SuN.of(2, Lattice.of(2, 3), 2);
    HmcPlan plan = tuned(theory, Settings.NONE, 1 << 20, 1);
    assertThat(plan.scheme()).isEqualTo(new Scheme(LaneUpdate.NAME, CENTRE));
    assertThat(tuned(theory, Settings.NONE, 1 << 20, 3)).isEqualTo(plan);

    HmcPlan small = tuned(theory, Settings.NONE, 1000, 1);
    assertThat(small.update()).isEqualTo("heat bath");
    assertThat(small.pace()).isEqualTo(plan.pace());
    assertThat(new Tuner(theory, Settings.NONE, 1 << 20, 7, 1).run(1, Progress.SILENT).plan())
        .isEqualTo(small);
    assertThat(tuned(theory, Settings.NONE.with(HmcSettings.STEPS, 5), 1 << 20, 1).update())
        .isEqualTo(Hamiltonian.PLAIN);
    assertThat(Scheme.inLanes(SuN.of(3, Lattice.of(12, 12, 12, 12), 6), Settings.NONE)).isEmpty();
  }

  @Test
  void hmcRemainsWhereItIsAskedForOrLanesDoNotSuit() {
    Theory usual = Phi4.of(Lattice.of(4, 4), 0.6, 0.5);
    assertThat(
            List.of(
                tuned(usual, Settings.NONE.with(HmcSettings.PLAIN, true), 1 << 20, 1),
                tuned(usual, Settings.NONE.with(HmcSettings.STEPS, 5), 1 << 20, 1),
                tuned(usual, Settings.NONE.with(HmcSettings.STEP_SIZE, 0.2), 1 << 20, 1),
                tuned(usual, Settings.NONE, 1000, 1)))
        .allMatch(plan -> plan.update().equals(Hamiltonian.PLAIN));
    // The field is hundreds of times as large as its fluctuations.
    assertThat(Scheme.inLanes(Phi4.of(Lattice.of(4, 4), 1, 1e-6), Settings.NONE)).isEmpty();
  }
}
