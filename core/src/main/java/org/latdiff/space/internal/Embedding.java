package org.latdiff.space.internal;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Links as points of a flat space, in which they may be added as any solver adds them. A link's
 * coordinates are as many of its matrix's numbers as determine it, scaled so that lengths along the
 * group are those of {@link GaugeLinks}. The links of one site lie together.
 */
public record Embedding(GaugeLinks links) implements FieldSpace {
  /** The coordinates of one link. The second row of a matrix of SU(2) follows from the first. */
  public static int coordinates(GaugeGroup group) {
    return group == GaugeGroup.SU2 ? 4 : group.size();
  }

  /** The factor on them, which gives a generator unit length. */
  public static double scale(GaugeGroup group) {
    double[] generator = Arrays.copyOf(group.generator(0), coordinates(group));
    return 1 / Math.sqrt(Sums.dot(generator, generator));
  }

  /** The point of some matrices, or the tangent of their changes. */
  public double[] point(double[] matrices) {
    int count = coordinates(links.group());
    int dimension = lattice().dimension();
    double scale = scale(links.group());
    double[] x = new double[size()];
    for (int link = 0; link < links.links(); link++) {
      int from = links.at(link % dimension, link / dimension);
      for (int k = 0; k < count; k++) {
        x[link * count + k] = scale * matrices[from + k];
      }
    }
    return x;
  }

  /** The tangent at some matrices along which each turns by Σ x_a T_a. */
  public double[] tangent(double[] matrices, double[] turns) {
    GaugeGroup group = links.group();
    double[] algebra = new double[group.size()];
    double[] changes = new double[matrices.length];
    for (int link = 0; link < links.links(); link++) {
      group.algebra(1, turns, link * group.dimension(), algebra);
      group.multiply(
          algebra, 0, false, matrices, link * group.size(), false, changes, link * group.size());
    }
    return point(changes);
  }

  /** The field at a point, which a solver leaves a little off the group. */
  public double[] field(double[] x) {
    GaugeGroup group = links.group();
    int count = coordinates(group);
    int dimension = lattice().dimension();
    double[] matrices = new double[links.links() * group.size()];
    for (int link = 0; link < links.links(); link++) {
      int to = links.at(link % dimension, link / dimension);
      System.arraycopy(x, link * count, matrices, to, count);
      group.project(matrices, to);
    }
    double[] field = new double[links.size()];
    links.setMatrices(matrices, field);
    return field;
  }

  @Override
  public Lattice lattice() {
    return links.lattice();
  }

  @Override
  public String valueName() {
    return links.valueName();
  }

  @Override
  public int[] shape() {
    return new int[] {links.links(), coordinates(links.group())};
  }

  @Override
  public boolean isCompact() {
    return true;
  }

  @Override
  public double[] hot(Rng random) {
    return point(links.matrices(links.hot(random)));
  }

  @Override
  public double[] cold() {
    return point(links.matrices(links.cold()));
  }

  @Override
  public double logPrior(double[] hot, double width) {
    return links.logPrior(hot, width);
  }
}
