package org.latdiff.variates.internal.integration;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.internal.Chains;
import org.latdiff.mcmc.internal.Scheme;
import org.latdiff.settings.Settings;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The action u S + (1 − u) S₀, which leads to any theory from one that is solved. S₀ is 0 on a
 * compact space, and otherwise that of independent Gaussians as wide as the theory's own values.
 *
 * @param stiffness S₀ over ½ Σ φ²
 */
record Blend(Theory target, double stiffness, double u) implements Theory, Spaces.Own {
  private static final String SHARE = "share of the action";
  private static final int UPDATES = 200;

  /** The blend at u = 0, with its log Z. */
  static TheoryPlugin.Solved solved(Theory target, long seed) {
    FieldSpace space = Spaces.of(target);
    if (space.isCompact()) {
      return new TheoryPlugin.Solved(new Blend(target, 0, 0), -space.logPrior(space.cold(), 1));
    }
    Chains chain =
        Scheme.usual(target, Settings.NONE)
            .start(target, new int[] {0}, number -> Rng.of(seed, "integration width", number));
    Pace pace = chain.warmUp(chain.firstPace(), UPDATES);
    double variance = 0;
    for (int n = 0; n < UPDATES; n++) {
      chain.advance(pace, 1);
      variance += Sums.dot(chain.field(0), chain.field(0)) / space.size() / UPDATES;
    }
    return new TheoryPlugin.Solved(
        new Blend(target, 1 / variance, 0),
        -space.logPrior(new double[space.size()], Math.sqrt(variance)));
  }

  /** The blend at u = 1. */
  Blend whole() {
    return new Blend(target, stiffness, 1);
  }

  @Override
  public double action(double[] field) {
    return u * target.action(field) + (1 - u) * stiffness * Sums.dot(field, field) / 2;
  }

  @Override
  public void force(double[] field, double[] out) {
    target.force(field, out);
    Sums.scale(u, out, out);
    if (stiffness > 0) {
      Sums.addScaled((u - 1) * stiffness, field, out);
    }
  }

  @Override
  public String name() {
    return target.name();
  }

  @Override
  public Lattice lattice() {
    return target.lattice();
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of(SHARE, u);
  }

  @Override
  public Geometry geometry() {
    return target.geometry();
  }

  @Override
  public FieldSpace space() {
    return Spaces.of(target);
  }

  @Override
  public int fieldSize() {
    return target.fieldSize();
  }

  @Override
  public Set<Symmetry> symmetries() {
    return target.symmetries();
  }

  @Override
  public List<Observable> observables() {
    return List.of(Observable.ACTION_DENSITY);
  }

  @Override
  public Theory with(Lattice lattice, Map<String, Double> couplings) {
    Theory moved = lattice.equals(lattice()) ? target : target.on(lattice);
    return new Blend(moved, stiffness, Theories.coupling(couplings, SHARE));
  }
}
