package org.latdiff.diffusion;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.Density;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * Draws independent fields from a model, each with its density, by solving the probability-flow ODE
 * together with its exact divergence. Instances are immutable.
 */
public final class Sampler {
  private final TrainedModel model;
  private final Theory theory;
  private final Settings settings;
  private final int threads;
  private final Progress progress;

  private Sampler(
      TrainedModel model, Theory theory, Settings settings, int threads, Progress progress) {
    this.model = model;
    this.theory = theory;
    this.settings = settings;
    this.threads = threads;
    this.progress = progress;
  }

  /** A sampler on the model's own lattice, on all cores. It refuses a model for a range. */
  public static Sampler of(Model model) {
    return of(model, Map.of());
  }

  /** The same at a point of a model's range, given each coupling that varies. */
  public static Sampler of(Model model, Map<String, Double> at) {
    TrainedModel trained = TrainedModel.of(model);
    return new Sampler(
        trained, trained.theoryAt(at), Settings.NONE, Workers.allCores(), Progress.SILENT);
  }

  /** Samples another lattice of the same dimension. */
  public Sampler on(Lattice lattice) {
    return new Sampler(model, TrainedModel.move(theory, lattice), settings, threads, progress);
  }

  /** Takes this many solver steps, rather than the fewest that make the solver's error small. */
  public Sampler steps(int count) {
    return with(Settings.NONE.with(SamplingSettings.STEPS, count));
  }

  /** Takes the {@link SamplingSettings} of the solver and the trace, such as those of the paper. */
  public Sampler with(Settings more) {
    return new Sampler(
        model,
        theory,
        settings.with(Defaults.among(more, SamplingJob.OF_SOLVER)),
        threads,
        progress);
  }

  /** Uses this many threads. The result does not depend on it. */
  public Sampler threads(int count) {
    return new Sampler(model, theory, settings, Require.positive("threads", count), progress);
  }

  /** Reports to this listener. */
  public Sampler progress(Progress listener) {
    return new Sampler(model, theory, settings, threads, listener);
  }

  /**
   * The model's log density at any fields, from running its flow forwards to the prior. For its own
   * draws this is their {@link Ensemble#logQ}, up to the solver's error.
   */
  public double[] logQ(List<double[]> fields) {
    for (double[] field : fields) {
      if (field.length != theory.fieldSize() || !Double.isFinite(Sums.total(field))) {
        throw new BadInputException(
            Text.format(
                "a field of %s is %d finite numbers; give such fields, or choose their lattice with"
                    + " on()",
                Theories.describe(theory), theory.fieldSize()));
      }
    }
    if (fields.isEmpty()) {
      return new double[0];
    }
    model.architecture().checkDraws(model.theory().lattice(), theory.lattice(), threads);
    ToDoubleFunction<double[]> action = Description.of(theory).action().orElse(field -> 0);
    try (Workers team = new Workers(threads)) {
      Density density = new Density(model, theory, SamplingJob.complete(settings), team);
      int steps =
          settings
              .find(SamplingSettings.STEPS)
              .orElseGet(
                  () ->
                      density
                          .error(
                              fields.size(),
                              fields::get,
                              i -> action.applyAsDouble(fields.get(i)),
                              settings)
                          .steps());
      return density.finiteLogQ(fields.size(), fields::get, steps, progress);
    }
  }

  /** Draws {@code count} fields into memory. Field i does not depend on the count. */
  public Ensemble draw(int count, long seed) {
    SamplingJob job = SamplingJob.plan(model, theory, settings, count, seed, threads, progress);
    return MemoryEnsemble.compute(job, threads, progress);
  }
}
