package org.latdiff.theories.internal.phi4;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latdiff.kernel.internal.ChainKernel;
import org.latdiff.kernel.internal.Proposal;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.update.Colouring;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Rng;

/** Sweeps of Metropolis steps and reflections, with a row of chains at each site. */
final class LocalSweeps implements LaneUpdate.Measuring {
  /** Sites at a time, whose sums and random numbers then stay in the nearest cache. */
  private static final int RUN = 64;

  /** With more, the rows or the table of neighbours might not fit an array. */
  private static final int MOST_SITES = 1 << 25;

  private final Lattice lattice;
  private final SiteDensity density;
  private final List<Proposal> cycle;
  private final Colouring order;
  private final int[] neighbours;
  private final Rows phi;
  private final int[] streams = new int[ChainKernel.WORDS * CHAINS];
  private final Rows sums = new Rows(RUN * CHAINS);
  private final Rows noise = new Rows(RUN * CHAINS);
  private final Rows dice = new Rows(RUN * CHAINS);
  private @Nullable SiteSums totals;

  private LocalSweeps(Lattice lattice, SiteDensity density, List<Proposal> cycle) {
    this.lattice = lattice;
    this.density = density;
    this.cycle = cycle;
    this.order = new Colouring(lattice, RUN);
    this.phi = new Rows(lattice.volume() * CHAINS);
    this.neighbours = order.neighbourRows(CHAINS);
  }

  /** None where single precision is too coarse. */
  static Optional<LaneUpdate> of(Lattice lattice, double kappa, double lambda) {
    double square = 1 - 2 * lambda - kappa * flat(lattice);
    SiteDensity density =
        new SiteDensity(kappa, square, lambda, 2 * Colouring.axes(lattice).length);
    return density
        .cycle()
        .filter(unused -> lattice.volume() <= MOST_SITES)
        .map(cycle -> new LocalSweeps(lattice, density, cycle));
  }

  /** The extents of 1, along each of which the hopping term is −κφ². */
  private static int flat(Lattice lattice) {
    return lattice.dimension() - Colouring.axes(lattice).length;
  }

  @Override
  public void seed(int lane, Rng random) {
    LaneUpdate.seed(streams, lane, random);
  }

  @Override
  public void set(int lane, double[] field) {
    for (int site = 0; site < field.length; site++) {
      phi.set(order.place(site) * CHAINS + lane, (float) field[site]);
    }
  }

  @Override
  public void get(int lane, double[] field) {
    for (int site = 0; site < field.length; site++) {
      field[site] = phi.get(order.place(site) * CHAINS + lane);
    }
  }

  @Override
  public void sweep(int lanes, int sweeps) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      Proposal step = cycle.get(sweep % cycle.size());
      for (Colouring.Run run : order.runs()) {
        update(step, run.first(), lanes, run.length());
      }
    }
  }

  @Override
  public double[][] slopeAndVariates(Map<String, Double> rates) {
    if (totals == null) {
      totals = new SiteSums(density, neighbours, lattice.volume());
    }
    totals.take(phi);
    double kappa = Theories.coupling(rates, "kappa");
    double lambda = Theories.coupling(rates, "lambda");
    double square = -2 * lambda - kappa * flat(lattice);
    double[][] rows = new double[CHAINS][];
    for (int lane = 0; lane < CHAINS; lane++) {
      rows[lane] = totals.row(lane, kappa, square, lambda);
    }
    return rows;
  }

  private void update(Proposal step, int first, int lanes, int rows) {
    CHAIN_KERNEL.sumRows(phi, neighbours, order.ways(), first, lanes, sums, rows);
    CHAIN_KERNEL.uniforms(streams, lanes, dice, rows);
    // A reflection multiplies whatever is left in the noise by zero.
    if (step.width() > 0) {
      CHAIN_KERNEL.uniforms(streams, lanes, noise, rows);
    }
    CHAIN_KERNEL.metropolis(step, phi, first, sums, noise, dice, lanes, rows);
  }
}
