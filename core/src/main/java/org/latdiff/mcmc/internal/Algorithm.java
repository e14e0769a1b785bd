package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.latdiff.RandomStream;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.Move;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.symmetry.Crossings;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.Update;

/** One chain's update, and the moves between sectors that follow it. */
record Algorithm(Update update, List<Move> moves) {
  static final String SIGN_FLIP = "sign-flip";

  /** Flips the sign of the whole field half of the time, which costs no action. */
  private record SignFlip(Transformation flip) implements Move {
    @Override
    public String name() {
      return SIGN_FLIP;
    }

    @Override
    public void apply(double[] field, RandomStream random) {
      if (random.sign() < 0) {
        System.arraycopy(flip.onField().apply(field), 0, field, 0, field.length);
      }
    }
  }

  /** The best that a theory has, unless the settings ask for HMC. */
  static Algorithm of(Theory theory, Settings settings) {
    boolean plain = settings.get(HmcSettings.PLAIN);
    return choose(
        theory, own -> own instanceof Hamiltonian || !asksForHmc(settings), move -> !plain);
  }

  /** Whether a move only crosses between sectors, so that local updates can never replace it. */
  static boolean crosses(String move) {
    return move.equals(SIGN_FLIP) || Crossings.NAMES.contains(move);
  }

  static boolean asksForHmc(Settings settings) {
    return settings.get(HmcSettings.PLAIN)
        || settings.has(HmcSettings.STEPS)
        || settings.has(HmcSettings.STEP_SIZE);
  }

  /** The one that a plan names, even if the theory has gained a better one since. */
  static Algorithm of(Theory theory, String update, List<String> moves) {
    return choose(theory, own -> own.name().equals(update), move -> moves.contains(move.name()));
  }

  /** A theory's own moves, those found for it, and then the sign flip if that is a symmetry. */
  static List<Move> movesOf(Theory theory) {
    List<Move> moves = new ArrayList<>(theory.moves());
    moves.addAll(Crossings.of(theory));
    if (theory.symmetries().contains(Symmetry.SIGN_FLIP)) {
      moves.add(new SignFlip(Spaces.of(theory).signFlip()));
    }
    return moves;
  }

  private static Algorithm choose(Theory theory, Predicate<Update> suits, Predicate<Move> runs) {
    Optional<Update> own = Description.of(theory).plugin().update(theory).filter(suits);
    return new Algorithm(
        own.orElseGet(() -> Hamiltonian.plain(theory, Spaces.of(theory))),
        movesOf(theory).stream().filter(runs).toList());
  }
}
