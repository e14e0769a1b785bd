package org.latdiff.mcmc;

import org.latdiff.Progress;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Workers;

/**
 * Hybrid Monte Carlo on many chains at once.
 *
 * <p>A pilot run tunes the step size, checks that hot and cold starts have met, and measures τ_int
 * to choose the thinning. Moves between sectors follow each trajectory: the theory's own, and a
 * sign flip where that is a symmetry. Instances are immutable.
 */
public final class Hmc {
  private final Theory theory;
  private final Settings settings;
  private final int threads;
  private final Progress progress;

  private Hmc(Theory theory, Settings settings, int threads, Progress progress) {
    this.theory = theory;
    this.settings = settings;
    this.threads = threads;
    this.progress = progress;
  }

  /** A self-tuning sampler on all cores. */
  public static Hmc of(Theory theory) {
    return new Hmc(theory, Settings.NONE, Workers.allCores(), Progress.SILENT);
  }

  /** Plain HMC: this many leapfrog steps of this size, and no moves between sectors. */
  public Hmc plain(int steps, double stepSize) {
    return with(
        Settings.NONE
            .with(HmcSettings.PLAIN, true)
            .with(HmcSettings.STEPS, steps)
            .with(HmcSettings.STEP_SIZE, stepSize));
  }

  /** Keeps one field in this many trajectories, whatever τ_int is. */
  public Hmc thinning(int trajectories) {
    return with(Settings.NONE.with(HmcSettings.THINNING, trajectories));
  }

  /** Takes any of the {@link HmcSettings} but the number of fields. */
  public Hmc with(Settings more) {
    return new Hmc(
        theory, settings.with(Defaults.among(more, HmcJob.OF_CHAINS)), threads, progress);
  }

  /** Uses this many threads. The result does not depend on it. */
  public Hmc threads(int count) {
    return new Hmc(theory, settings, Require.positive("threads", count), progress);
  }

  /** Reports to this listener. */
  public Hmc progress(Progress listener) {
    return new Hmc(theory, settings, threads, listener);
  }

  /** Generates an ensemble of {@code count} fields in memory. */
  public Ensemble generate(int count, long seed) {
    HmcJob job = HmcJob.plan(theory, settings, count, seed, threads, progress);
    return MemoryEnsemble.compute(job, threads, progress);
  }
}
