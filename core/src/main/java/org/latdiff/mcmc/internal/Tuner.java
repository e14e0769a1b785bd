package org.latdiff.mcmc.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * Chooses the scheme that gives an independent field most cheaply, from the τ_int that a pilot
 * measures and a fixed model of costs. It runs no pilot that could not pay for itself.
 *
 * @param size the fields that the run will keep
 * @param chains among which it shares them
 */
public record Tuner(Theory theory, Settings settings, int size, int chains, long seed) {
  private static final String TASK = "tuning HMC";

  /** The updates of the shortest pilot, in all its chains. */
  private static final int TRIAL = 1600;

  /** A run of fewer values is over in the time that it takes to compile vector code. */
  private static final double FEW_VALUES = 1 << 22;

  /** Fewer chains than this gain too little from a twin of their update in lanes. */
  private static final int FEWEST_TWINS = 8;

  /** The fields of a run so long that tuning costs nothing beside it. */
  private static final int LONG_RUN = 1 << 24;

  /** What keeping a field costs, in the units of {@link Scheme#cost}. */
  private static final double STORING = 20;

  /** The scheme in lanes that a long run would choose, if there is one and it measures itself. */
  public static Optional<Scheme> inLanes(Theory theory, long seed) {
    if (Scheme.lanesOf(theory).filter(LaneUpdate.Measuring.class::isInstance).isEmpty()) {
      return Optional.empty();
    }
    Tuner tuner = new Tuner(theory, Settings.NONE, LONG_RUN, LaneUpdate.LANES, seed);
    return Optional.of(tuner.run(1, Progress.SILENT).plan().scheme()).filter(Scheme::isInLanes);
  }

  /** The findings of the best scheme's pilot. */
  Pilot.Findings run(int threads, Progress progress) {
    Pilot.Findings best;
    try (Workers team = new Workers(threads)) {
      progress.advance(TASK, 0, 1);
      best = choose(team);
      progress.advance(TASK, 1, 1);
    }
    double acceptance = best.plan().pilot().acceptance();
    if (acceptance <= Pilot.HOPELESS_ACCEPTANCE
        && best.plan().pace() instanceof Pace.Trajectory trajectory) {
      throw new BadInputException(
          Text.format(
              "HMC accepts %.2f%% of trajectories at step size %.3g, so the chains would be"
                  + " frozen; give a smaller step-size, or leave it out to have it tuned",
              100 * acceptance, trajectory.stepSize()));
    }
    return best;
  }

  private Pilot.Findings choose(Workers team) {
    Scheme usual = Scheme.usual(theory, settings);
    boolean isSmall = (double) size * theory.fieldSize() < FEW_VALUES;
    List<Scheme> local = isSmall ? List.of() : Scheme.inLanes(theory, settings);
    if (!local.isEmpty() && Scheme.hasTwin(theory)) {
      Scheme cheaper = chains < FEWEST_TWINS ? usual : local.get(0);
      return Pilot.run(theory, cheaper, settings, seed, team, f -> false);
    }
    Pilot.Findings best =
        Pilot.run(theory, local.isEmpty() ? usual : local.get(0), settings, seed, team, f -> false);
    if (local.isEmpty()) {
      return isSmall && !best.isSettled() ? rescued(best, team) : best;
    }
    // What does not settle with every move will not settle with fewer.
    for (Scheme fewerMoves : local.subList(1, best.isSettled() ? local.size() : 1)) {
      best = better(best, fewerMoves, team);
    }
    return better(best, usual, team);
  }

  /**
   * Local updates fit their steps to the field, which may be far too wide for a trajectory of 1.
   */
  private Pilot.Findings rescued(Pilot.Findings unsettled, Workers team) {
    List<Scheme> local = Scheme.inLanes(theory, settings);
    return local.isEmpty() || Scheme.hasTwin(theory) || settings.has(HmcSettings.THERMALISATION)
        ? unsettled
        : better(unsettled, local.get(0), team);
  }

  /** A rival must have settled to win, and its pilot stops as soon as it is seen to cost more. */
  private Pilot.Findings better(Pilot.Findings best, Scheme rival, Workers team) {
    double bound = best.isSettled() ? cost(best.plan()) : Double.POSITIVE_INFINITY;
    double least = rival.cost(rival.isInLanes() ? LaneUpdate.PACE : new Pace.Sweeps(2), chains);
    if (size * (bound - STORING - least) < TRIAL * (least + STORING)) {
      return best;
    }
    Predicate<Pilot.Findings> loses = found -> cost(found.plan()) >= bound;
    Pilot.Findings found = Pilot.run(theory, rival, settings, seed, team, loses);
    return found.isSettled() && !loses.test(found) ? found : best;
  }

  private double cost(HmcPlan plan) {
    double field = plan.thinning() * plan.scheme().cost(plan.pace(), chains) + STORING;
    return field * Math.max(1, 2 * plan.pilot().tauInt() / plan.thinning());
  }
}
