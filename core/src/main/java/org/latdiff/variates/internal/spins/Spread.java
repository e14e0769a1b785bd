package org.latdiff.variates.internal.spins;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.sites.Smearing;
import org.latdiff.variates.internal.spins.RowSums.Term;

/** Four vectors from each site, smeared over two ranges, each leaning forward in time and back. */
final class Spread {
  /** Their number. */
  static final int VECTORS = 4;

  /** For each site, the components of one vector after the other. */
  final Sweep.Store sources;

  private final Lattice lattice;
  private final int components;
  private final int channels;
  private final double[] distances;
  private final Smearing smearing;
  private final Sweep.Store smeared;

  Spread(Lattice lattice, int components, HeadShape shape, boolean training) {
    double reach = shape.reach();
    this.lattice = lattice;
    this.components = components;
    this.channels = VECTORS * components;
    this.distances =
        IntStream.range(0, channels)
            .mapToDouble(c -> c < channels / 2 ? reach : reach / 3)
            .toArray();
    this.smearing = new Smearing(lattice, shape, distances, c -> c / components % 2 == 0 ? 1 : -1);
    this.sources = new Sweep.Store(channels * lattice.volume(), training);
    this.smeared = new Sweep.Store(channels * lattice.volume(), training);
  }

  /**
   * Lets a sweep read their weighted means over all but some sites, whose weights are found by
   * smearing a point. All weights of a smearing add up to its distance.
   *
   * @param left the distinct displacements of the sites that are left out
   */
  List<int[]> without(int[] left, Sweep reader, RowSums sums) {
    sources.values().fill(0);
    sources.values().fill(0, channels * LANES, 1);
    forward();
    List<List<Term>> terms = Stream.<List<Term>>generate(ArrayList::new).limit(channels).toList();
    // With no site left, rounding would pose as a vector.
    if (left.length < lattice.volume()) {
      int all = reader.read(smeared, channels, site -> channels * site);
      IntStream.range(0, channels)
          .forEach(c -> terms.get(c).add(new Term(1 / distances[c], ONE, all + c)));
      for (int displacement : left) {
        int[] places =
            IntStream.range(0, lattice.volume())
                .map(site -> lattice.translate(site, displacement))
                .toArray();
        int opposite =
            IntStream.range(0, places.length).filter(site -> places[site] == 0).min().orElseThrow();
        int own = reader.read(sources, channels, site -> channels * places[site]);
        for (int c = 0; c < channels; c++) {
          double weight = smeared.values().get((opposite * channels + c) * LANES);
          terms.get(c).add(new Term(-weight / distances[c], ONE, own + c));
        }
      }
    }
    return IntStream.range(0, VECTORS)
        .mapToObj(k -> sums.sums(components, a -> terms.get(k * components + a)))
        .toList();
  }

  void forward() {
    smearing.forward(sources.values(), channels, smeared.values());
  }

  /** Before the backward pass of the sweep that reads them. */
  void clearGradient() {
    sources.gradient().fill(0);
    smeared.gradient().fill(0);
  }

  void backward() {
    smearing.backward(sources.gradient(), channels, smeared.gradient());
  }
}
