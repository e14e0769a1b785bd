package org.latdiff.theory;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theories.internal.on.RingSolution;
import org.latdiff.theories.internal.on.SpinClusters;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.spins.SpinObservables;
import org.latdiff.theory.internal.spins.Spins;
import org.latdiff.util.internal.Require;

/**
 * O(N) spins in one to four dimensions: S = −β Σ n(x)·n(x + μ̂), with a unit vector of N components
 * at each site. N = 2 is the XY model, and N = 3 is Heisenberg's.
 */
public final class On implements Theory {
  /** ⟨n·n′⟩ between neighbours. */
  public static final Observable LINK = SpinObservables.LINK;

  /** V ⟨m·m⟩, where m is the mean of n over the lattice. */
  public static final Observable SUSCEPTIBILITY = SpinObservables.SUSCEPTIBILITY;

  private final VectorSites.Unit space;
  private final double beta;

  private On(VectorSites.Unit space, double beta) {
    this.space = space;
    this.beta = beta;
  }

  /** The theory with 2 or more components, on a lattice whose axes have at least two sites. */
  public static On of(int components, Lattice lattice, double beta) {
    if (lattice.dimension() < 1
        || lattice.dimension() > 4
        || Arrays.stream(lattice.extents()).anyMatch(extent -> extent < 2)) {
      throw new BadInputException(
          "O(N) spins need one to four extents of 2 or more, not "
              + lattice
              + "; give such as 16x16");
    }
    return new On(new VectorSites.Unit(lattice, components), Require.finite("beta", beta));
  }

  /** The inverse temperature β. */
  public double beta() {
    return beta;
  }

  @Override
  public double action(double[] spins) {
    return -beta * Spins.of(space, spins).sumOverLinks();
  }

  @Override
  public void force(double[] spins, double[] out) {
    Lattice lattice = lattice();
    int n = components();
    Arrays.fill(out, 0);
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int x = 0; x < lattice.volume(); x++) {
        int ahead = n * lattice.forward(x, axis);
        int behind = n * lattice.backward(x, axis);
        for (int a = 0; a < n; a++) {
          out[n * x + a] += beta * (spins[ahead + a] + spins[behind + a]);
        }
      }
    }
    space.project(spins, out);
  }

  @Override
  public List<Move> moves() {
    return List.of(new SpinClusters(space, beta));
  }

  /** Known in one dimension. */
  @Override
  public Map<String, Double> exactValues() {
    return RingSolution.of(space, beta)
        .map(
            ring ->
                Map.of(
                    LINK.name(), ring.correlator(1),
                    Observable.ACTION_DENSITY.name(), -beta * ring.correlator(1),
                    SUSCEPTIBILITY.name(), ring.susceptibility()))
        .orElse(Map.of());
  }

  @Override
  public OptionalDouble exactLogZ() {
    return RingSolution.of(space, beta).stream().mapToDouble(RingSolution::logZ).findAny();
  }

  @Override
  public String name() {
    return "on";
  }

  @Override
  public Lattice lattice() {
    return space.lattice();
  }

  @Override
  public Map<String, Double> couplings() {
    return Map.of("beta", beta);
  }

  @Override
  public Geometry geometry() {
    return Geometry.UNIT_VECTOR_SITES;
  }

  @Override
  public int components() {
    return space.components();
  }

  @Override
  public Set<Symmetry> symmetries() {
    return EnumSet.complementOf(EnumSet.of(Symmetry.GAUGE));
  }

  @Override
  public List<Observable> observables() {
    return new SpinObservables(space, true).observables();
  }

  /**
   * {@code spin} is ⟨s(t₀)·s(t₀ + t)⟩, with s the mean over a time slice; then comes its {@code
   * effective_mass}.
   */
  @Override
  public List<Correlator> correlators() {
    return new SpinObservables(space, true).correlators();
  }

  @Override
  public On with(Lattice other, Map<String, Double> values) {
    return of(components(), other, Theories.coupling(values, "beta"));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
