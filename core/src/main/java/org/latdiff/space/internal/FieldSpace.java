package org.latdiff.space.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The fields on one lattice, with all that depends on what their values are.
 *
 * <p>A field and a tangent vector are flat arrays, which need not be equally long. Forces, momenta,
 * noise and scores are tangents, in an orthonormal basis. The defaults suit a flat space of sites.
 */
public interface FieldSpace {
  /** The lattice. */
  Lattice lattice();

  /** What messages and plots call one value. */
  String valueName();

  /** The shape of a field as it is stored. */
  default int[] shape() {
    return lattice().extents();
  }

  /** Whether each stored entry is complex, and so two numbers of a field. */
  default boolean isComplex() {
    return false;
  }

  /** The length of a field. */
  default int size() {
    return Arrays.stream(shape()).reduce(1, Math::multiplyExact);
  }

  /** The length of a tangent vector. */
  default int tangentSize() {
    return size();
  }

  /** The shape of a tangent vector as it is stored. */
  default int[] tangentShape() {
    int[] shape = Arrays.copyOf(shape(), shape().length - (isComplex() ? 1 : 0));
    if (isComplex()) {
      shape[shape.length - 1] = tangentSize() / lattice().volume() / lattice().dimension();
    }
    return shape;
  }

  /** Whether a stored field has an axis for the direction of its links. */
  default boolean isOnLinks() {
    return false;
  }

  /** Whether its volume is finite, so that noise wraps round it and a field has no scale. */
  boolean isCompact();

  /** A disordered field, drawn from the prior of unit width. */
  double[] hot(Rng random);

  /** An ordered field. */
  double[] cold();

  /** The log density of the prior of some width, at a hot field scaled up to that width. */
  double logPrior(double[] hot, double width);

  /** Moves a field along a tangent vector, for a time h. */
  default void step(double h, double[] tangent, double[] field) {
    Sums.addScaled(h, tangent, field);
  }

  /** Free motion for a time h, along which a momentum keeps its length but may have to turn. */
  default void drift(double h, double[] momentum, double[] field) {
    step(h, momentum, field);
  }

  /** Adds a multiple of the tangent along which a field grows in scale, if it has a scale. */
  default void addDilation(double factor, double[] field, double[] tangent) {}

  /** Brings a field into its standard form, which is the same point of the space. */
  default void normalise(double[] field) {}

  /** The field as an ensemble stores it. */
  default float[] stored(double[] field) {
    double[] normal = field.clone();
    normalise(normal);
    return Sums.narrowed(normal);
  }

  /** Z2 or charge conjugation. */
  default Transformation signFlip() {
    return Transformation.linear(
        field -> {
          double[] image = new double[field.length];
          Sums.scale(-1, field, image);
          return image;
        });
  }

  /** A shift by some sites along one axis. */
  default Transformation translation(int axis, int sites) {
    return moved(site -> lattice().step(site, axis, sites), mu -> mu);
  }

  /** The mirror image along an axis. */
  default Transformation reflection(int axis) {
    return moved(
        site -> lattice().step(site, axis, -2 * lattice().coordinate(site, axis)),
        mu -> mu == axis ? ~mu : mu);
  }

  /** The exchange of an axis with axis 0, which has the same extent. */
  default Transformation exchange(int axis) {
    return moved(
        site -> {
          int gap = lattice().coordinate(site, axis) - lattice().coordinate(site, 0);
          return lattice().step(lattice().step(site, 0, gap), axis, -gap);
        },
        mu -> mu == 0 ? axis : mu == axis ? 0 : mu);
  }

  /** Each site and each axis takes the values of another. The reverse of axis μ is written ~μ. */
  default Transformation moved(IntUnaryOperator site, IntUnaryOperator axis) {
    int volume = lattice().volume();
    return Transformation.entrywise(
        (field, i) -> field[i / volume * volume + site.applyAsInt(i % volume)]);
  }

  /** A random rotation of every value alike, if the space has any. */
  default Optional<Transformation> globalRotation(Rng random) {
    return Optional.empty();
  }

  /** A random gauge transformation, if the space has any. */
  default Optional<Transformation> gaugeTransformation(Rng random) {
    return Optional.empty();
  }
}
