package org.latdiff.network.internal.score;

import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.spins.CavityRounds;
import org.latdiff.network.internal.spins.SpinKind;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Require;

/**
 * The network of spins, in which each is pulled by messages that were made without it.
 *
 * @param dimension that of its lattices
 * @param smearings the heat-kernel times of the averages that it sees
 * @param rounds of messages
 * @param channels the vectors in a message, and the numbers
 * @param width the hidden units of a layer
 */
public record CavityArchitecture(
    SpinKind spins, int dimension, List<Double> smearings, int rounds, int channels, int width)
    implements Architecture {
  /** Refuses values out of range. */
  public CavityArchitecture {
    Require.inRange("depth", rounds, 0, CavityRounds.MOST_ROUNDS);
    Require.inRange("channels", channels, 1, 32);
    Require.inRange("width", width, 1, 256);
    Require.inRange("the number of smearings", smearings.size(), 1, 16);
    smearings.forEach(time -> Require.positive("the time of a smearing", time));
    smearings = List.copyOf(smearings);
  }

  /** Each component of a free vector has unit variance, and the network sees one of unit length. */
  @Override
  public ScoreNetwork build(
      FieldView view, Lattice lattice, NoiseScale scale, Parameters parameters) {
    return new RowNetwork(
        new CavityRounds(parameters, spins, lattice, smearings, rounds, channels, width),
        spins.unit() ? 1 : Math.sqrt(spins.components()),
        t -> 1 - t);
  }

  @Override
  public boolean hasCheapDivergence() {
    return true;
  }

  @Override
  public Set<Symmetry> symmetries() {
    Set<Symmetry> own = EnumSet.of(Symmetry.TRANSLATION);
    Map.of(
            Symmetry.SIGN_FLIP,
            spins.turns() == SpinKind.Turns.ORTHOGONAL,
            Symmetry.GLOBAL_ROTATION,
            spins.turns() != SpinKind.Turns.NONE,
            Symmetry.REFLECTION,
            spins.reflection(),
            Symmetry.AXIS_EXCHANGE,
            spins.exchange())
        .forEach(
            (symmetry, holds) -> {
              if (holds) {
                own.add(symmetry);
              }
            });
    return own;
  }

  /** Whether a theory of its fields has every symmetry that it builds in. */
  public boolean suits(Theory theory) {
    SpinKind own = new SpinView(spins.components(), spins.unit()).kindIn(theory);
    return own.turns().compareTo(spins.turns()) <= 0
        && (own.reflection() || !spins.reflection())
        && (own.exchange() || !spins.exchange());
  }

  /** Beside the averages and the messages, the solver holds seven points in double precision. */
  @Override
  public int rowsPerSite(boolean training) {
    int n = spins.components();
    int own = n * smearings.size() + rounds * 2 * dimension * channels * (n + 1);
    return training ? 3 * own + 30 * n : own + 16 * n;
  }
}
