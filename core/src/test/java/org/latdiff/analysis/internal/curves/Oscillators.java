package org.latdiff.analysis.internal.curves;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.stats.internal.Chains;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Sums;

/**
 * S = k Σ φ² / 2 on 16 sites, whose stiffness k is the coupling g or else exp(g), with fields that
 * are known to follow it.
 */
record Oscillators(double g, boolean linear) implements Theory {
  static final int SITES = 16;

  private static final Measurement SQUARE = (theory, phi) -> Sums.dot(phi, phi) / SITES;

  double stiffness() {
    return linear ? g : StrictMath.exp(g);
  }

  double logZ() {
    return SITES / 2.0 * StrictMath.log(2 * Math.PI / stiffness());
  }

  double slope() {
    return -SITES / 2.0 / (linear ? g : 1);
  }

  double curvature() {
    return linear ? SITES / 2.0 / (g * g) : 0;
  }

  /**
   * Independent draws from a Gaussian that is too wide by a factor, with log q too high by a slip.
   */
  StoredEnsemble draws(int size, double wider, double slip, long seed) {
    return draws(size, wider, index -> slip, seed);
  }

  /** The same with a slip for each draw. */
  StoredEnsemble draws(int size, double wider, IntToDoubleFunction slip, long seed) {
    Provenance.Plan plan =
        new Provenance.Plan() {
          @Override
          public String label() {
            return "draws";
          }

          @Override
          public boolean isWeighted() {
            return true;
          }
        };
    return ensemble(size, 0, wider, slip, new Provenance(plan, seed, List.of(), List.of()));
  }

  /** A chain in which each value keeps the share ρ of the one before. */
  StoredEnsemble chain(int size, double rho, long seed) {
    return ensemble(
        size, rho, 1, index -> 0, new Provenance(() -> "chain", seed, List.of(size), List.of()));
  }

  private StoredEnsemble ensemble(
      int size, double rho, double wider, IntToDoubleFunction slip, Provenance made) {
    double width = wider / Math.sqrt(stiffness());
    float[][] fields = new float[size][SITES];
    for (int x = 0; x < SITES; x++) {
      double[] history = Chains.autoregressive(rho, size, made.seed() * SITES + x);
      for (int n = 0; n < size; n++) {
        fields[n][x] = (float) (width * history[n]);
      }
    }
    Oscillators drawn = new Oscillators(1 / (width * width), true);
    return new StoredEnsemble(this, size, made) {
      @Override
      public float[] storedField(int index) {
        return fields[index];
      }

      @Override
      protected double storedLogQ(int index) {
        return slip.applyAsDouble(index) - drawn.action(field(index)) - drawn.logZ();
      }
    };
  }

  @Override
  public String name() {
    return "oscillators";
  }

  @Override
  public Lattice lattice() {
    return Lattice.of(SITES);
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of("g", g);
  }

  @Override
  public Geometry geometry() {
    return Geometry.REAL_SITES;
  }

  @Override
  public double action(double[] phi) {
    return stiffness() * Sums.dot(phi, phi) / 2;
  }

  @Override
  public void force(double[] phi, double[] out) {
    Sums.scale(-stiffness(), phi, out);
  }

  @Override
  public Set<Symmetry> symmetries() {
    return Set.of();
  }

  /** They are k, and exp(−g² / 2), by a measurement that is not linear in g. */
  @Override
  public List<Observable> observables() {
    return List.of(
        Observable.derived("stiffness", List.of(SQUARE), (theory, means) -> 1 / means[0]),
        Observable.mean(
            "cosine",
            (theory, phi) ->
                Arrays.stream(phi)
                        .map(own -> StrictMath.cos(g * Math.sqrt(stiffness()) * own))
                        .sum()
                    / SITES));
  }

  @Override
  public Theory with(Lattice lattice, Map<String, Double> couplings) {
    return new Oscillators(Theories.coupling(couplings, "g"), linear);
  }
}
