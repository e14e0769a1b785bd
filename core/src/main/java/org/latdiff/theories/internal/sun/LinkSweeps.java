package org.latdiff.theories.internal.sun;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernels.CHAIN_KERNEL;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Optional;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.internal.gauge.HeatBath;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;

/**
 * The heat bath with a row of chains at each link. The staples, which are most of its work, are
 * summed for all chains at once, and then {@link HeatBath} turns the link of each.
 */
final class LinkSweeps implements LaneUpdate {
  /** The chains of a larger field would need more than 100 MB for each thread. */
  private static final int MOST_VALUES = 1 << 19;

  private final GaugeLinks space;
  private final GaugeGroup group;
  private final HeatBath bath;

  /** The numbers that are held of each matrix, which are its first. */
  private final int held;

  /** Floats from one of them to the next. In SU(3) two matrices share the kernel's wider rows. */
  private final int stride;

  /** The matrix of each link, and then two more to work in. */
  private final Rows rows;

  private final int corner;
  private final int staples;
  private final Rng[] streams = new Rng[CHAINS];
  private final double[] link;
  private final double[] loops;

  private LinkSweeps(WilsonAction action) {
    this.space = action.space();
    this.group = space.group();
    this.bath = new HeatBath(action);
    this.held = Embedding.coordinates(group);
    this.stride = group == GaugeGroup.SU3 ? Kernel.LANES : CHAINS;
    this.rows = new Rows(place(space.links() + 1) + held * stride);
    this.corner = place(space.links());
    this.staples = place(space.links() + 1);
    this.link = new double[group.size()];
    this.loops = new double[group.size()];
  }

  /** None on a large lattice. */
  static Optional<LaneUpdate> of(WilsonAction action) {
    return action.space().size() <= MOST_VALUES
        ? Optional.of(new LinkSweeps(action))
        : Optional.empty();
  }

  /** Where the rows of a matrix begin. */
  private int place(int matrix) {
    return stride == CHAINS
        ? matrix * held * stride
        : matrix / 2 * held * stride + matrix % 2 * CHAINS;
  }

  private int place(int axis, int site) {
    return place(axis * space.lattice().volume() + site);
  }

  @Override
  public Pace firstPace() {
    return bath.firstPace();
  }

  @Override
  public boolean isTwin() {
    return true;
  }

  @Override
  public void seed(int lane, Rng random) {
    streams[lane] = random;
  }

  @Override
  public void set(int lane, double[] field) {
    for (int matrix = 0; matrix < space.links(); matrix++) {
      write(field, matrix * group.size(), place(matrix) + lane);
    }
  }

  /** Links leave on the group, so the roundings of one update do not outlast its moves. */
  @Override
  public void get(int lane, double[] field) {
    for (int matrix = 0; matrix < space.links(); matrix++) {
      read(place(matrix) + lane, field, matrix * group.size());
    }
    space.normalise(field);
  }

  private void read(int from, double[] matrices, int at) {
    for (int k = 0; k < held; k++) {
      matrices[at + k] = rows.get(from + k * stride);
    }
    group.complete(matrices, at);
  }

  private void write(double[] matrices, int at, int to) {
    for (int k = 0; k < held; k++) {
      rows.set(to + k * stride, (float) matrices[at + k]);
    }
  }

  /** The first sweep draws the links afresh, and the others overrelax them. */
  @Override
  public void sweep(int lanes, int sweeps) {
    Lattice lattice = space.lattice();
    for (int sweep = 0; sweep < sweeps; sweep++) {
      for (int mu = 0; mu < lattice.dimension(); mu++) {
        for (int x = 0; x < lattice.volume(); x++) {
          sumLoops(mu, x, lanes);
          turn(place(mu, x), lanes, sweep == 0);
        }
      }
    }
  }

  private void turn(int at, int lanes, boolean fresh) {
    for (int lane = 0; lane < lanes; lane++) {
      read(at + lane, link, 0);
      read(corner + lane, loops, 0);
      bath.updateLink(link, 0, loops, fresh, streams[lane]);
      write(link, 0, at + lane);
    }
  }

  /**
   * Leaves in the corner what {@link WilsonAction#loopsThrough} gives. No extent is 1, so no link
   * lies in its own staples.
   */
  private void sumLoops(int mu, int x, int lanes) {
    Lattice lattice = space.lattice();
    int end = lattice.forward(x, mu);
    boolean begun = false;
    for (int nu = 0; nu < lattice.dimension(); nu++) {
      if (nu != mu) {
        int top = place(mu, lattice.forward(x, nu));
        multiply(place(nu, end), false, top, true, corner, false, lanes);
        multiply(corner, false, place(nu, x), true, staples, begun, lanes);
        int below = lattice.backward(x, nu);
        int side = place(nu, lattice.backward(end, nu));
        multiply(side, true, place(mu, below), true, corner, false, lanes);
        multiply(corner, false, place(nu, below), false, staples, true, lanes);
        begun = true;
      }
    }
    multiply(place(mu, x), false, staples, false, corner, false, lanes);
  }

  private void multiply(
      int a, boolean aDagger, int b, boolean bDagger, int out, boolean adds, int lanes) {
    if (group == GaugeGroup.SU3) {
      KERNEL.matrixProduct(rows, a, aDagger, b, bDagger, out, adds, lanes);
    } else {
      CHAIN_KERNEL.quaternionProduct(rows, a, aDagger, b, bDagger, out, adds, lanes);
    }
  }
}
