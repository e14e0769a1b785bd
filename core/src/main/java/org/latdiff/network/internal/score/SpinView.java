package org.latdiff.network.internal.score;

import java.util.List;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.spins.CavityRounds;
import org.latdiff.network.internal.spins.SpinKind;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;

/** Vectors on sites, or angles as unit vectors, which only the cavity network can see. */
public record SpinView(int components, boolean unit) implements FieldView {
  @Override
  public String word() {
    return (unit ? "unit-vectors-" : "vectors-") + components;
  }

  @Override
  public Features.Local features(
      Lattice lattice, List<Double> smearings, int harmonics, NoiseScale scale) {
    throw new BadInputException("only the cavity network sees spins as vectors; give `net` cavity");
  }

  @Override
  public boolean isPeriodic() {
    return unit;
  }

  @Override
  public int usualDepth(Lattice lattice) {
    return CavityRounds.MOST_ROUNDS;
  }

  /** The same on any lattice, so that a model can go on to a larger one. */
  @Override
  public List<Double> usualSmearings(Lattice lattice) {
    return List.of(0.1, 0.6, 2.0, 8.0, 32.0);
  }

  /** These spins, with the symmetries of a theory. The mirror image of an angle is its negative. */
  public SpinKind kindIn(Theory theory) {
    Set<Symmetry> own = theory.symmetries();
    boolean mirrors = !theory.geometry().isCircle() || own.contains(Symmetry.SIGN_FLIP);
    SpinKind.Turns turns = mirrors ? SpinKind.Turns.ORTHOGONAL : SpinKind.Turns.ROTATIONS;
    return new SpinKind(
        components,
        unit,
        own.contains(Symmetry.GLOBAL_ROTATION) ? turns : SpinKind.Turns.NONE,
        own.contains(Symmetry.REFLECTION),
        own.contains(Symmetry.AXIS_EXCHANGE) || theory.lattice().dimension() < 2);
  }
}
