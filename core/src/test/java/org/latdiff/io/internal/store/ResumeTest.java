package org.latdiff.io.internal.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;

/**
 * Work that is interrupted, with a note or checkpoint after every field or update, and then asked
 * for again.
 */
class ResumeTest {
  private static final Theory THEORY = Phi4.of(Lattice.of(3, 3), 0.5, 1);
  private static final Request REQUEST = Request.of("test").with("n", 1);

  @TempDir Path folder;

  private static Progress failingAt(long stop) {
    return (task, done, total) -> {
      if (done >= stop) {
        throw new IllegalStateException("interrupted");
      }
    };
  }

  private boolean generate(String name, Request request, Progress progress) {
    EnsembleOutput.Planner plan =
        earlier ->
            earlier
                .map(settled -> new HmcJob(THEORY, settled))
                .orElseGet(
                    () ->
                        HmcJob.plan(
                            THEORY,
                            Settings.NONE.with(HmcSettings.CHAINS, 3),
                            150,
                            1,
                            1,
                            Progress.SILENT));
    return EnsembleOutput.produce(folder.resolve(name), request, plan, 1, progress, Duration.ZERO);
  }

  private boolean train(String name, Request request, Progress progress) {
    Settings settings =
        Settings.NONE
            .with(TrainingSettings.WIDTH, 8)
            .with(TrainingSettings.DEPTH, 1)
            .with(TrainingSettings.UPDATES, 250);
    Supplier<Training> plan =
        () -> Training.plan(Hmc.of(THEORY).generate(256, 1), settings, null, 1, 2);
    return ModelOutput.produce(folder.resolve(name), request, plan, progress, Duration.ZERO);
  }

  @Test
  void anEnsembleGoesOnToTheBytesOfAnUnbrokenRun() {
    generate("whole", REQUEST, Progress.SILENT);
    assertThatThrownBy(() -> generate("broken", REQUEST, failingAt(80))).hasMessage("interrupted");
    Checks.assertRefused(() -> DiskEnsemble.open(folder.resolve("broken")), "unfinished", "again");
    Checks.assertRefused(
        () -> generate("broken", REQUEST.with("n", 2), Progress.SILENT), "its n is 1, not 2");

    List<Long> seen = new ArrayList<>();
    assertThat(generate("broken", REQUEST, (task, done, total) -> seen.add(done))).isTrue();
    assertThat(seen.get(0)).isEqualTo(79);
    assertThat(Disk.names(folder.resolve("broken"))).containsExactly("configs.npy", "meta.json");
    assertThat(DiskEnsemble.open(folder.resolve("broken")).digest())
        .isEqualTo(DiskEnsemble.open(folder.resolve("whole")).digest());
    assertThat(generate("broken", REQUEST, failingAt(0))).isFalse();
  }

  @Test
  void aChainWithoutFieldsGoesOnHoweverOftenItIsStopped() {
    Request lean = REQUEST.withoutFields();
    generate("whole", lean, Progress.SILENT);
    List<Long> starts = new ArrayList<>();
    for (int stop : new int[] {30, 80, 95, 151}) {
      List<Long> seen = new ArrayList<>();
      catchThrowable(
          () ->
              generate(
                  "broken",
                  lean,
                  (task, done, total) -> {
                    seen.add(done);
                    failingAt(stop).advance(task, done, total);
                  }));
      starts.add(seen.get(0));
    }

    assertThat(starts).containsExactly(0L, 29L, 79L, 94L);
    assertThat(Disk.names(folder.resolve("broken")))
        .containsExactly("meta.json", "observables.npy");
    assertThat(DiskEnsemble.open(folder.resolve("broken")).digest())
        .isEqualTo(DiskEnsemble.open(folder.resolve("whole")).digest());
  }

  @Test
  void aChainWhoseLastFieldIsLostBeginsAgain() {
    Request lean = REQUEST.withoutFields();
    generate("whole", lean, Progress.SILENT);
    assertThatThrownBy(() -> generate("broken", lean, failingAt(80))).hasMessage("interrupted");
    assertThat(Disk.names(folder.resolve("broken/_last"))).containsExactly("78");
    Disk.writeAtomically(folder.resolve("broken/_last/78"), "cut");

    List<Long> seen = new ArrayList<>();
    generate("broken", lean, (task, done, total) -> seen.add(done));

    assertThat(seen.get(0)).isEqualTo(50);
    assertThat(DiskEnsemble.open(folder.resolve("broken")).digest())
        .isEqualTo(DiskEnsemble.open(folder.resolve("whole")).digest());
  }

  @Test
  void trainingGoesOnToTheBytesOfAnUnbrokenRun() {
    train("whole", REQUEST, Progress.SILENT);
    assertThatThrownBy(() -> train("broken", REQUEST, failingAt(101))).hasMessage("interrupted");
    Checks.assertRefused(() -> ModelFile.read(folder.resolve("broken")), "unfinished", "again");
    Checks.assertRefused(
        () -> train("broken", REQUEST.with("n", 2), Progress.SILENT), "other work");

    List<Long> seen = new ArrayList<>();
    assertThat(train("broken", REQUEST, (task, done, total) -> seen.add(done))).isTrue();
    assertThat(seen.get(0)).isGreaterThanOrEqualTo(100);
    assertThat(folder.resolve("broken")).hasSameBinaryContentAs(folder.resolve("whole"));
    assertThat(Disk.names(folder)).containsExactly("broken", "whole");
    assertThat(train("broken", REQUEST, failingAt(0))).isFalse();
  }

  @Test
  void aSecondJobCannotWriteToTheSamePlace() {
    List<Throwable> refusals = new ArrayList<>();
    generate(
        "busy",
        REQUEST,
        (task, done, total) -> {
          if (done == 1) {
            refusals.add(catchThrowable(() -> generate("busy", REQUEST, Progress.SILENT)));
          }
        });
    assertThat(refusals).singleElement().asString().contains("another job is writing");
    assertThat(DiskEnsemble.open(folder.resolve("busy")).size()).isEqualTo(150);
  }
}
