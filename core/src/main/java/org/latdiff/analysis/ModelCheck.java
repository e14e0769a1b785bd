package org.latdiff.analysis;

import java.util.List;
import java.util.stream.Stream;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Workers;

/**
 * A model held against the theory's own fields. Its draws cannot show a region that it never
 * visits, and these can: the flow runs forwards from each to give its log q, and so its weight w =
 * exp(−S) / q.
 */
public final class ModelCheck {
  private final CrossCheck forwards;
  private final Analysis draws;

  private ModelCheck(CrossCheck forwards, Analysis draws) {
    this.forwards = forwards;
    this.draws = draws;
  }

  /**
   * Checks a model on all cores, against fresh draws from this seed.
   *
   * @param fields Markov chains of its theory on any lattice that it runs on; best those that
   *     training never saw
   */
  public static ModelCheck of(Model model, Ensemble fields, long seed) {
    TrainedModel trained = TrainedModel.of(model);
    StoredEnsemble stored = StoredEnsemble.of(fields);
    int threads = Workers.allCores();
    StoredEnsemble drawn =
        CrossCheck.draw(trained, stored, Settings.NONE, seed, threads, Progress.SILENT);
    Analysis draws = Analysis.reweighted(drawn);
    return new ModelCheck(
        CrossCheck.of(
            trained,
            stored,
            stored.size(),
            drawn,
            draws.weights(),
            Settings.NONE,
            threads,
            Progress.SILENT),
        draws);
  }

  /**
   * The effective sample size as these fields give it, 1 / ⟨w⟩⟨1/w⟩. It collapses if the model
   * misses a region.
   */
  public double ess() {
    return forwards.ess();
  }

  /** log Z as these fields give it, −log ⟨1/w⟩. */
  public Estimate logZ() {
    return forwards.logZ();
  }

  /** The model's log density at one of the fields. */
  public double logQ(int index) {
    return forwards.logQ()[index];
  }

  /** The other side: the same figures from the model's draws. */
  public Analysis draws() {
    return draws;
  }

  /** The warnings of both sides, and of their comparison. */
  public List<Warning> checks() {
    return Stream.concat(forwards.warnings().stream(), draws.checks().stream()).toList();
  }

  /** Whether no warning casts doubt on the model. */
  public boolean trusted() {
    return Warning.trusted(checks());
  }
}
