package org.latdiff.diffusion;

import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingSettings;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.internal.util.Require;
import org.latdiff.internal.util.Workers;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;

/**
 * Draws independent fields from a model, each with its density, by solving the probability-flow ODE
 * together with its exact divergence. Instances are immutable.
 */
public final class Sampler {
  private final TrainedModel model;
  private final Theory theory;
  private final SamplingSettings settings;
  private final int threads;
  private final Progress progress;

  private Sampler(
      TrainedModel model,
      Theory theory,
      SamplingSettings settings,
      int threads,
      Progress progress) {
    this.model = model;
    this.theory = theory;
    this.settings = settings;
    this.threads = threads;
    this.progress = progress;
  }

  /** A sampler on the model's own lattice, on all cores. */
  public static Sampler of(Model model) {
    return new Sampler(
        TrainedModel.of(model),
        model.theory(),
        SamplingSettings.USUAL,
        Workers.allCores(),
        Progress.SILENT);
  }

  /** Samples another lattice of the same dimension. */
  public Sampler on(Lattice lattice) {
    return new Sampler(
        model, TrainedModel.move(model.theory(), lattice), settings, threads, progress);
  }

  /** Takes this many solver steps, rather than the fewest that make the solver's error small. */
  public Sampler steps(int count) {
    return new Sampler(model, theory, settings.withSteps(count), threads, progress);
  }

  /** Uses this many threads. The result does not depend on it. */
  public Sampler threads(int count) {
    return new Sampler(model, theory, settings, Require.positive("threads", count), progress);
  }

  /** Reports to this listener. */
  public Sampler progress(Progress listener) {
    return new Sampler(model, theory, settings, threads, listener);
  }

  /** Draws {@code count} fields into memory. Field i does not depend on the count. */
  public Ensemble draw(int count, long seed) {
    SamplingJob job = SamplingJob.plan(model, theory, settings, count, seed, threads, progress);
    return MemoryEnsemble.compute(job, threads, progress);
  }
}
