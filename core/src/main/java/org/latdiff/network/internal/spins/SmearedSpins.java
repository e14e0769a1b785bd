package org.latdiff.network.internal.spins;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;
import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.HeatKernel;
import org.latdiff.network.internal.rows.Sweep;

/**
 * The spins, and their averages over ever wider regions. These are linear, so any sites can be
 * taken out of them again, which leaves the cavity.
 */
final class SmearedSpins {
  /** The input. It has a gradient only if the parameters keep theirs by lane. */
  final Sweep.Store spins;

  private final Lattice lattice;
  private final int n;
  private final List<HeatKernel> kernels;
  private final Sweep.Store smeared;

  /** For each average, the factor that gives it a length of order one. */
  private final Sweep.Store scales;

  /** For each average, the sum of the weights of all other sites, and that of their squares. */
  private final double[][] moments;

  SmearedSpins(Lattice lattice, int components, List<Double> times, boolean differentiated) {
    this.lattice = lattice;
    this.n = components;
    this.kernels = times.stream().map(time -> new HeatKernel(lattice, time)).toList();
    this.spins = new Sweep.Store(lattice.volume() * n, differentiated);
    this.smeared = new Sweep.Store(lattice.volume() * n * times.size(), differentiated);
    this.scales = new Sweep.Store(times.size(), false);
    this.moments = new double[times.size()][2];
    for (int k = 0; k < times.size(); k++) {
      for (int site = 1; site < lattice.volume(); site++) {
        double weight = kernels.get(k).weight(site);
        moments[k][0] += weight;
        moments[k][1] += weight * weight;
      }
    }
  }

  /** What one sweep reads of them. Sites are given by their displacement from its own. */
  final class Reader {
    private final Sweep sweep;
    private final int scale;
    private final Map<Integer, int[]> read = new HashMap<>();

    Reader(Sweep sweep) {
      this.sweep = sweep;
      this.scale = sweep.read(scales, kernels.size(), site -> 0);
    }

    /** The row of each component of a spin. */
    int[] spin(int displacement) {
      return read.computeIfAbsent(displacement, unused -> vector(read(spins, n, displacement)));
    }

    /** The first row of what a store holds for a site. */
    int read(Sweep.Store store, int rows, int displacement) {
      int[] places =
          IntStream.range(0, lattice.volume())
              .map(site -> lattice.translate(site, displacement) * rows)
              .toArray();
      return sweep.read(store, rows, site -> places[site]);
    }

    private int[] vector(int first) {
      return IntStream.range(first, first + n).toArray();
    }

    /** Adds the mean of some spins, in which those in the holes count as 0. */
    void addMean(Inputs inputs, List<Integer> sites, Set<Integer> holes) {
      inputs.sum(
          sites.stream()
              .filter(site -> !holes.contains(site))
              .map(site -> new Inputs.Term(1.0 / sites.size(), ONE, spin(site)))
              .toList());
    }

    /** Adds the averages round a site, without its own spin and those in the holes. */
    void addAverages(Inputs inputs, int centre, Set<Integer> holes) {
      int first = read(smeared, n * kernels.size(), centre);
      Set<Integer> without = new TreeSet<>(holes);
      without.add(centre);
      for (int k = 0; k < kernels.size(); k++) {
        List<Inputs.Term> terms = new ArrayList<>();
        terms.add(new Inputs.Term(1, scale + k, vector(first + k * n)));
        for (int hole : without) {
          terms.add(
              new Inputs.Term(
                  -kernels.get(k).weight(between(centre, hole)), scale + k, spin(hole)));
        }
        inputs.sum(terms);
      }
    }
  }

  private int between(int from, int to) {
    int displacement = to;
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      displacement = lattice.step(displacement, axis, -lattice.coordinate(from, axis));
    }
    return displacement;
  }

  /** The square of an average is its noise, and z² more if the spins are ordered. */
  void forward(double z) {
    int length = n * LANES;
    for (int k = 0; k < kernels.size(); k++) {
      double square = z * z * moments[k][0] * moments[k][0] + moments[k][1];
      scales
          .values()
          .fill(k * LANES, (k + 1) * LANES, square > 0 ? (float) (1 / Math.sqrt(square)) : 0);
      for (int site = 0; site < lattice.volume(); site++) {
        KERNEL.copy(
            spins.values(),
            site * length,
            smeared.values(),
            (site * kernels.size() + k) * length,
            length);
      }
    }
    smear(smeared.values());
  }

  private void smear(Rows rows) {
    for (int row = 0; row < n * kernels.size(); row++) {
      kernels.get(row / n).smear(rows, row * LANES, n * kernels.size() * LANES);
    }
  }

  void clearGradient() {
    spins.gradient().fill(0);
    smeared.gradient().fill(0);
  }

  /** Passes the gradient of the averages on to the spins. A heat kernel is its own transpose. */
  void backward() {
    if (!spins.isDifferentiated()) {
      return;
    }
    smear(smeared.gradient());
    int length = n * LANES;
    for (int k = 0; k < lattice.volume() * kernels.size(); k++) {
      int at = k / kernels.size() * length;
      KERNEL.add(
          smeared.gradient(), k * length, spins.gradient(), at, spins.gradient(), at, length);
    }
  }
}
