package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Move;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Update;

/**
 * How a chain is updated.
 *
 * @param update the name of the theory's own update, or {@link #HMC}
 * @param withMoves whether moves between sectors follow each update
 */
public record Algorithm(String update, boolean withMoves) {
  /** HMC with the theory's force. */
  public static final String HMC = "HMC";

  /** The best that a theory has, unless the settings ask for HMC. */
  public static Algorithm of(Theory theory, Settings settings) {
    boolean plain = settings.get(HmcSettings.PLAIN);
    boolean asksForHmc =
        plain || settings.has(HmcSettings.STEPS) || settings.has(HmcSettings.STEP_SIZE);
    return new Algorithm(
        Description.of(theory)
            .plugin()
            .update(theory)
            .filter(own -> own.fixedSteps().isEmpty() || !asksForHmc)
            .map(Update::name)
            .orElse(HMC),
        !plain);
  }

  /** One chain's copy of the theory's own update, if that is the one. */
  Optional<Update> own(Theory theory) {
    return update.equals(HMC) ? Optional.empty() : Description.of(theory).plugin().update(theory);
  }

  /** The usual length of a trajectory. */
  double length(Theory theory) {
    return own(theory).map(Update::usualLength).orElse(1.0);
  }

  /** The steps of an update that has no step size. */
  Optional<Leapfrog> fixedSteps(Theory theory) {
    return own(theory).stream()
        .flatMapToInt(own -> own.fixedSteps().stream())
        .mapToObj(Leapfrog::sweeps)
        .findAny();
  }

  /** A theory's own moves, and then the sign flip if that is a symmetry. */
  List<Move> moves(Theory theory) {
    if (!withMoves) {
      return List.of();
    }
    List<Move> moves = new ArrayList<>(theory.moves());
    if (theory.symmetries().contains(Symmetry.SIGN_FLIP)) {
      moves.add(new SignFlip(Spaces.of(theory).signFlip()));
    }
    return moves;
  }
}
