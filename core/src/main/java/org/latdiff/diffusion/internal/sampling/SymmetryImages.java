package org.latdiff.diffusion.internal.sampling;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ReverseProcess;
import org.latdiff.settings.Settings;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * Tests a model on the images of its own draws, under each symmetry of the theory that its network
 * lacks. An image has the same action. If the model gives it a far lower density, it lies in a
 * sector that the draws miss, and that no weight of theirs can reveal.
 */
final class SymmetryImages {
  private static final String CODE = "missed-symmetry";

  /** A sector that is drawn e³ = 20 times too rarely may not show at all in a small sample. */
  private static final double MOST_LOSS = 3;

  private SymmetryImages() {}

  /** A doubt that names the first symmetry whose images the model all but never draws. */
  static Optional<Warning> doubt(
      TrainedModel model,
      Theory theory,
      Settings settings,
      SolverCheck trials,
      int steps,
      Workers team) {
    List<ReverseProcess.Draw> draws = trials.draws(SolverCheck.DRAWS, steps);
    // Errors in log q of variance v lower an image's log q by v on average, and scatter it by √2v.
    double allowed = MOST_LOSS + 2 * StrictMath.pow(trials.spread(draws), 2);
    Density density = new Density(model, theory, settings, team);
    for (Symmetry symmetry : Symmetry.values()) {
      if (!theory.symmetries().contains(symmetry)
          || model.architecture().symmetries().contains(symmetry)) {
        continue;
      }
      for (Transformation g : Spaces.generators(symmetry, theory, Rng.of(0, CODE, 0))) {
        double[] losses =
            density.logQ(
                draws.size(),
                i -> g.onField().apply(Sums.widened(draws.get(i).field())),
                steps,
                Progress.SILENT);
        Arrays.setAll(losses, i -> draws.get(i).logQ() - losses[i]);
        // The upper quartile, so that half of several sectors is seen too. A NaN sorts last.
        Arrays.sort(losses);
        double loss = losses[3 * losses.length / 4];
        if (!(loss <= allowed)) {
          return Optional.of(warning(symmetry, loss));
        }
      }
    }
    return Optional.empty();
  }

  private static Warning warning(Symmetry symmetry, double loss) {
    return Warning.doubt(
            CODE,
            Text.format(
                "the model misses a sector: the theory has the symmetry %s, but the images of the"
                    + " model's draws under it have a log q lower by %.3g, so log Z and whatever"
                    + " that symmetry changes are wrong; train on data that cover every sector, or"
                    + " with a `symmetry` that includes it",
                Text.word(symmetry), loss))
        .with("log_q_loss", Double.isFinite(loss) ? loss : Float.MAX_VALUE);
  }
}
