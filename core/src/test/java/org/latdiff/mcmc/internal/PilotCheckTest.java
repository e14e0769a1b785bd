package org.latdiff.mcmc.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.ensemble.internal.ShiftedEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.Request;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;

/** Without the move between fluxes, the hot chain of this seed keeps a flux for good. */
class PilotCheckTest {
  private static final Theory WEAK = U1.of(Lattice.of(4, 4, 4), 5);
  private static final long SEED = 7;
  private static final HmcPlan SOUND =
      (HmcPlan) HmcJob.plan(WEAK, Settings.NONE, 64, SEED, 1, Progress.SILENT).provenance().plan();
  private static final List<String> LOCAL = List.of("centre-flip", "sign-flip");

  @TempDir Path directory;

  private static HmcJob job(
      List<String> moves, Map<String, Provenance.Mean> means, Integer... lengths) {
    HmcPlan plan = new HmcPlan(SOUND.update(), moves, SOUND.pace(), 200, 1, SOUND.pilot(), means);
    return new HmcJob(WEAK, new Provenance(plan, SEED, List.of(lengths), List.of()));
  }

  private static Ensemble made(HmcJob job) {
    return MemoryEnsemble.compute(job, 1, Progress.SILENT);
  }

  private static List<String> codes(Ensemble ensemble) {
    return Summary.of(ensemble, 1).warnings().stream().map(Warning::code).toList();
  }

  private Path write(String name, Request request, HmcJob job) {
    EnsembleOutput.produce(directory.resolve(name), request, earlier -> job, 1, Progress.SILENT);
    return directory.resolve(name);
  }

  @Test
  void oneStuckChainIsADoubtOnDiskInATableAndAtOtherCouplings() {
    HmcJob stuck = job(LOCAL, SOUND.pilotMeans(), 128);
    Request request = Request.of("generate");
    StoredEnsemble fields = DiskEnsemble.open(write("fields", request, stuck));
    assertThat(Analysis.of(fields).warnings())
        .anyMatch(line -> line.startsWith("the chains disagree with their pilot on plaquette"));
    assertThat(codes(DiskEnsemble.open(write("table", request.withoutFields(), stuck))))
        .contains("pilot-disagrees");
    assertThat(codes(ShiftedEnsemble.of(fields, Map.of("beta", 5.01)))).contains("pilot-disagrees");
  }

  /** Reweighting moves the plaquette by many errors, which is no quarrel with the pilot. */
  @Test
  void aSoundChainAgreesEvenAtOtherCouplings() {
    StoredEnsemble sound = StoredEnsemble.of(made(job(SOUND.moves(), SOUND.pilotMeans(), 512)));
    assertThat(codes(sound)).isEmpty();
    assertThat(codes(ShiftedEnsemble.of(sound, Map.of("beta", 5.4))))
        .doesNotContain("pilot-disagrees");
  }

  @Test
  void aStuckChainFromBeforeTheMoveIsADoubtWithoutAPilot() {
    assertThat(codes(made(job(LOCAL, Map.of(), 128)))).containsExactly("frozen-flux");
  }

  @Test
  void onlyPlainChainsAreToldToLeaveOutPlain() {
    assertThat(Analysis.of(made(job(LOCAL, SOUND.pilotMeans(), 64, 64))).warnings())
        .anyMatch(line -> line.startsWith("the chains disagree on"))
        .noneMatch(line -> line.contains("plain"));
    Ensemble plain =
        Hmc.of(U1.of(Lattice.of(4, 4), 30))
            .plain(5, 0.05)
            .thinning(1)
            .with(Settings.NONE.with(HmcSettings.THERMALISATION, 20))
            .generate(64, 1);
    assertThat(Summary.of(plain, 1).warnings())
        .filteredOn(warning -> List.of("frozen", "replicas-disagree").contains(warning.code()))
        .isNotEmpty()
        .allMatch(warning -> warning.text().endsWith("leave out `plain`"));
  }

  @Test
  void shardsOfTodayFinishARunOfAnEarlierRelease() {
    Request request = Request.of("generate");
    HmcJob older = job(LOCAL, Map.of(), 8, 8);
    Path today =
        write("0", request.with(Shard.parse("0/2")), job(SOUND.moves(), SOUND.pilotMeans(), 8, 8));
    Path earlier = write("1", request.with(Shard.parse("1/2")), older);
    assertThat(DiskEnsemble.open(List.of(today, earlier)).provenance())
        .isEqualTo(older.provenance());
  }
}
