package org.latdiff.space.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/**
 * A matrix of SU(N) on each link, direction by direction. The prior is Haar's measure, normalised
 * to 1. A tangent has the components x_a of each link's motion dU = Σ x_a T_a U. A transformation
 * acts on a tangent as on a field, and so on dU.
 */
public record UnitaryLinks(GaugeGroup group, Lattice lattice) implements GaugeLinks {
  /**
   * How far a foreign link may be from the group: several hundred roundings of single precision.
   */
  public static final double TOLERANCE = 1e-4;

  @Override
  public double[] matrices(double[] field) {
    return field;
  }

  @Override
  public void setMatrices(double[] matrices, double[] field) {
    System.arraycopy(matrices, 0, field, 0, field.length);
  }

  @Override
  public String valueName() {
    return "link";
  }

  @Override
  public int[] shape() {
    return IntStream.concat(
            Arrays.stream(new Torus.Links(lattice).shape()),
            IntStream.of(group.colours(), group.colours()))
        .toArray();
  }

  @Override
  public boolean isComplex() {
    return true;
  }

  @Override
  public int size() {
    return Math.multiplyExact(links(), group.size());
  }

  @Override
  public int tangentSize() {
    return links() * group.dimension();
  }

  @Override
  public boolean isCompact() {
    return true;
  }

  @Override
  public double[] hot(Rng random) {
    double[] field = new double[size()];
    for (int at = 0; at < field.length; at += group.size()) {
      group.haar(random, field, at);
    }
    return field;
  }

  @Override
  public double[] cold() {
    double[] unit = group.identity();
    return IntStream.range(0, size()).mapToDouble(i -> unit[i % unit.length]).toArray();
  }

  @Override
  public double logPrior(double[] hot, double width) {
    return 0;
  }

  @Override
  public void step(double h, double[] tangent, double[] field) {
    double[] scratch = new double[3 * group.size()];
    for (int link = 0; link < links(); link++) {
      group.turn(h, tangent, link * group.dimension(), field, link * group.size(), scratch);
    }
  }

  @Override
  public void normalise(double[] field) {
    for (int at = 0; at < field.length; at += group.size()) {
      group.project(field, at);
    }
  }

  /** Charge conjugation. */
  @Override
  public Transformation signFlip() {
    return Transformation.linear(
        field -> {
          double[] image = field.clone();
          for (int i = 1; i < image.length; i += 2) {
            image[i] = -image[i];
          }
          return image;
        });
  }

  @Override
  public Transformation moved(IntUnaryOperator site, IntUnaryOperator axis) {
    double[] unit = group.identity();
    return Transformation.linear(
        field -> {
          double[] image = new double[field.length];
          for (int link = 0; link < links(); link++) {
            int from = source(link, site, axis);
            int at = (from >= 0 ? from : ~from) * group.size();
            group.multiply(field, at, from < 0, unit, 0, false, image, link * group.size());
          }
          return image;
        });
  }

  /** U_μ(x) → Ω(x) U_μ(x) Ω(x + μ̂)†. */
  @Override
  public Optional<Transformation> gaugeTransformation(Rng random) {
    double[] omega = hot(random);
    return Optional.of(Transformation.linear(field -> gauged(omega, field)));
  }

  private double[] gauged(double[] omega, double[] field) {
    double[] image = new double[field.length];
    double[] half = new double[group.size()];
    for (int mu = 0; mu < lattice.dimension(); mu++) {
      for (int x = 0; x < lattice.volume(); x++) {
        int end = lattice.forward(x, mu);
        group.multiply(omega, at(0, x), false, field, at(mu, x), false, half, 0);
        group.multiply(half, 0, false, omega, at(0, end), true, image, at(mu, x));
      }
    }
    return image;
  }

  /**
   * Stores a foreign matrix, and returns how far its entries are from the group. It is stored as it
   * is, unless that is further than single precision explains or its last row is missing.
   *
   * @param rows those that it has
   */
  public double store(double[] matrix, int rows, float[] field, int at) {
    double[] projected = matrix.clone();
    group.project(projected, 0);
    double defect = 0;
    for (int k = 0; k < group.entry(rows, 0); k++) {
      defect = Math.max(defect, Math.abs(projected[k] - matrix[k]));
    }
    for (int k = 0; k < matrix.length; k++) {
      field[at + k] =
          (float) (k < group.entry(rows, 0) && defect < 2e-6 ? matrix[k] : projected[k]);
    }
    return defect;
  }

  /** What a refusal says of a link that is this far from the group. */
  public String offGroup(int axis, int site, double defect) {
    return Text.format(
        "the link along axis %d at %s is not unitary with determinant 1, by %.2g; check how the"
            + " links were saved, and that they are not smeared",
        axis,
        IntStream.range(0, lattice.dimension())
            .mapToObj(own -> lattice.coordinate(site, own))
            .toList(),
        defect);
  }
}
