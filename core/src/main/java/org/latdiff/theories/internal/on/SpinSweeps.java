package org.latdiff.theories.internal.on;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.latdiff.kernel.internal.ChainKernel;
import org.latdiff.kernel.internal.Mirror;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.theory.On;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.update.Colouring;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.util.internal.Rng;

/** Sweeps of {@link Mirror} steps, with and without noise, and a row of chains at each site. */
final class SpinSweeps implements LaneUpdate.Measuring {
  /** Sites at a time, whose sums and random numbers then stay in the nearest cache. */
  private static final int RUN = 32;

  /** In a stronger field of the neighbours, single precision is too coarse for the action. */
  private static final double STRONGEST = 200;

  /** With more values, the rows might not fit the heap. */
  private static final int MOST_VALUES = 1 << 24;

  private final On theory;
  private final Colouring order;
  private final int[] neighbours;
  private final Rows[] spins;
  private final int[] streams = new int[ChainKernel.WORDS * CHAINS];
  private final List<Mirror> cycle;
  private @Nullable BondSums totals;

  private SpinSweeps(On theory) {
    int components = theory.components();
    this.theory = theory;
    this.order = new Colouring(theory.lattice(), RUN);
    this.neighbours = order.neighbourRows(CHAINS);
    this.spins = BondSums.rows(components, theory.lattice().volume());
    Rows[] sums = BondSums.rows(components, RUN);
    Rows[] noise = BondSums.rows(components, RUN);
    Rows[] scratch = BondSums.rows(Mirror.SCRATCH, RUN);
    Rows dice = new Rows(RUN * CHAINS);
    // The axis then strays from the neighbours' sum by about as much as a spin does.
    double width = 3.5 * Math.sqrt((1 + field(theory)) / components);
    float beta = (float) theory.beta();
    Mirror noisy = new Mirror(beta, (float) width, sums, noise, dice, scratch);
    Mirror exact = new Mirror(beta, 0, sums, noise, dice, scratch);
    this.cycle = List.of(noisy, exact);
  }

  /** None where single precision is too coarse. */
  static Optional<LaneUpdate> of(On theory) {
    return field(theory) <= STRONGEST && theory.fieldSize() <= MOST_VALUES
        ? Optional.of(new SpinSweeps(theory))
        : Optional.empty();
  }

  private static double field(On theory) {
    return 2 * theory.lattice().dimension() * Math.abs(theory.beta());
  }

  @Override
  public void seed(int lane, Rng random) {
    LaneUpdate.seed(streams, lane, random);
  }

  @Override
  public void set(int lane, double[] field) {
    for (int a = 0; a < spins.length; a++) {
      for (int site = 0, at = a; at < field.length; site++, at += spins.length) {
        spins[a].set(order.place(site) * CHAINS + lane, (float) field[at]);
      }
    }
  }

  @Override
  public void get(int lane, double[] field) {
    for (int a = 0; a < spins.length; a++) {
      for (int site = 0, at = a; at < field.length; site++, at += spins.length) {
        field[at] = spins[a].get(order.place(site) * CHAINS + lane);
      }
    }
  }

  @Override
  public void sweep(int lanes, int sweeps) {
    for (int sweep = 0; sweep < sweeps; sweep++) {
      for (Colouring.Run run : order.runs()) {
        update(cycle.get(sweep % cycle.size()), run.first(), lanes, run.length());
      }
    }
  }

  private void update(Mirror step, int first, int lanes, int rows) {
    for (int a = 0; a < spins.length; a++) {
      CHAIN_KERNEL.sumRows(spins[a], neighbours, order.ways(), first, lanes, step.sums()[a], rows);
    }
    if (step.width() > 0) {
      CHAIN_KERNEL.uniforms(streams, lanes, step.dice(), rows);
      for (Rows component : step.noise()) {
        CHAIN_KERNEL.uniforms(streams, lanes, component, rows);
      }
    }
    CHAIN_KERNEL.mirror(step, spins, first, lanes, rows);
  }

  @Override
  public double[][] slopeAndVariates(Map<String, Double> rates) {
    if (totals == null) {
      totals = new BondSums(theory, neighbours);
    }
    totals.take(spins);
    double[][] rows = new double[CHAINS][];
    for (int lane = 0; lane < CHAINS; lane++) {
      rows[lane] = totals.row(lane, Theories.coupling(rates, "beta"));
    }
    return rows;
  }
}
