package org.latdiff.theories.internal.on;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.RandomStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Move;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.theory.internal.spins.SpinSums;
import org.latdiff.theory.internal.update.ClusterUpdate;
import org.latdiff.util.internal.Sums;

/**
 * Wolff's update (Phys. Rev. Lett. 62, 361): the spins of one cluster are reflected in a random
 * plane. With r its normal, ⟨n(x)·n(y)⟩ is the mean of N (r·n(x)) (r·n(y)) V / |C| over the
 * clusters C that hold both sites, so the noise of unrelated spins drops out.
 */
public final class SpinClusters implements Move, ClusterUpdate {
  /** Fixed, since a count that depended on the clusters' sizes would bias the chain. */
  private static final int CLUSTERS = 2;

  private final Lattice lattice;
  private final VectorSites space;
  private final double beta;
  private final double[] normal;
  private final int[] members;
  private final boolean[] joined;

  /** r·n of each member, before it was reflected. */
  private final double[] parts;

  private final double[] slices;

  /** For one chain. */
  public SpinClusters(VectorSites space, double beta) {
    this.lattice = space.lattice();
    this.space = space;
    this.beta = beta;
    this.normal = new double[space.components()];
    this.members = new int[lattice.volume()];
    this.joined = new boolean[lattice.volume()];
    this.parts = new double[lattice.volume()];
    this.slices = new double[TimeSlices.period(lattice)];
  }

  @Override
  public String name() {
    return "wolff-cluster";
  }

  @Override
  public void apply(double[] spins, RandomStream random) {
    for (int cluster = 0; cluster < CLUSTERS; cluster++) {
      grow(spins, random);
    }
  }

  /** A bond holds with probability 1 − exp(−2β r·n r·n′), where that is positive. */
  private int grow(double[] spins, RandomStream random) {
    Arrays.setAll(normal, a -> random.gaussian());
    Sums.scale(1 / Math.sqrt(space.dot(normal, 0, normal, 0)), normal, normal);
    members[0] = random.below(joined.length);
    joined[members[0]] = true;
    parts[0] = space.dot(normal, 0, spins, normal.length * members[0]);
    int size = 1;
    for (int i = 0; i < size; i++) {
      int x = members[i];
      for (int way = 0; way < 2 * lattice.dimension(); way++) {
        int y = way % 2 == 0 ? lattice.forward(x, way / 2) : lattice.backward(x, way / 2);
        if (!joined[y]) {
          double part = space.dot(normal, 0, spins, normal.length * y);
          double bond = 2 * beta * parts[i] * part;
          if (bond > 0 && !random.accepts(-bond)) {
            joined[y] = true;
            parts[size] = part;
            members[size++] = y;
          }
        }
      }
    }
    for (int i = 0; i < size; i++) {
      space.addScaled(-2 * parts[i], normal, 0, spins, normal.length * members[i]);
      joined[members[i]] = false;
    }
    return size;
  }

  /** m·m, the power of the lowest mode, and then the products of slices if the theory has them. */
  @Override
  public List<Measurement> estimated() {
    return Stream.concat(
            Stream.of(SpinSums.M2, SpinSums.LOWEST_MODE),
            IntStream.range(0, separations()).mapToObj(SpinSums.PRODUCTS::component))
        .toList();
  }

  private int separations() {
    return Ring.suits(slices.length) ? slices.length / 2 + 1 : 0;
  }

  @Override
  public int flip(double[] spins, RandomStream random, double[] sums) {
    int size = grow(spins, random);
    int period = slices.length;
    double scale = Math.sqrt((double) normal.length / size / lattice.volume()) * period;
    Arrays.fill(slices, 0);
    for (int i = 0; i < size; i++) {
      slices[members[i] % period] += scale * parts[i];
    }
    sums[0] += Sums.mean(slices) * Sums.mean(slices);
    sums[1] += TimeSlices.lowestMode(slices);
    for (int t0 = 0; t0 < period; t0++) {
      // A small cluster leaves most slices empty.
      for (int t = 0; t < separations() && slices[t0] != 0; t++) {
        sums[2 + t] += slices[t0] * slices[t0 + t < period ? t0 + t : t0 + t - period] / period;
      }
    }
    return size;
  }
}
