package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.internal.util.Rng;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;

/** An update that leaves exp(−S) invariant, and reaches what HMC reaches slowly or never. */
interface Move {
  /** The name in an ensemble's provenance. */
  String name();

  /** Updates the field in place. */
  void apply(double[] field, Rng random);

  /** The moves that suit a theory. They may hold scratch space, so each chain needs its own. */
  static List<Move> of(Theory theory) {
    List<Move> moves = new ArrayList<>();
    if (theory instanceof Phi4 phi4) {
      moves.add(new WolffCluster(phi4));
    }
    if (theory instanceof U1 u1) {
      moves.add(new InstantonShift(u1));
    }
    if (theory.symmetries().contains(Symmetry.SIGN_FLIP)) {
      moves.add(new SignFlip(Spaces.of(theory).signFlip()));
    }
    return moves;
  }
}
