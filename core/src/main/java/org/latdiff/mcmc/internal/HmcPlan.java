package org.latdiff.mcmc.internal;

import java.util.List;
import java.util.Map;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.theory.Move;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Text;

/**
 * What the user's settings and the pilot together decide about a run.
 *
 * @param update its name
 * @param moves the names of those between sectors
 * @param thermalisation trajectories discarded at the start of each chain
 * @param thinning trajectories between kept fields
 */
public record HmcPlan(
    String update,
    List<String> moves,
    Pace pace,
    int thermalisation,
    int thinning,
    Mixing pilot,
    Map<String, Provenance.Mean> pilotMeans)
    implements Provenance.Plan {
  /**
   * How well the pilot's chains moved: τ_int, in trajectories, is that of the slowest observable.
   */
  public record Mixing(double acceptance, double tauInt, String slowest) {}

  Scheme scheme() {
    return new Scheme(update, moves);
  }

  /** Whether its chains run in the lanes of a vector. */
  public boolean isInLanes() {
    return scheme().isInLanes();
  }

  @Override
  public String label() {
    return update;
  }

  @Override
  public boolean isPlain(Theory theory) {
    return moves.isEmpty() && lacksMoves(theory);
  }

  /** Whether the theory has a move that these chains do not make. */
  public boolean lacksMoves(Theory theory) {
    return !moves.containsAll(Algorithm.movesOf(theory).stream().map(Move::name).toList());
  }

  /** In a few words. */
  public String describe() {
    return pace instanceof Pace.Trajectory trajectory
        ? Text.format(
            "%d steps of %.3g, %.0f%% accepted, thinned by %d",
            pace.steps(), trajectory.stepSize(), 100 * pilot.acceptance(), thinning)
        : Text.format(
            "%s with %d sweeps to an update, thinned by %d", update, pace.steps(), thinning);
  }
}
