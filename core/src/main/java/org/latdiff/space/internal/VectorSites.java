package org.latdiff.space.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;

/**
 * A vector at each site. In a field and in a tangent alike, component a of site x is entry x ·
 * components + a, as in a numpy array of shape (L0, L1, …, components).
 */
public sealed interface VectorSites extends FieldSpace {
  /** The most components that a vector may have. */
  int MOST_COMPONENTS = 64;

  /** Those of one vector. */
  int components();

  @Override
  default int[] shape() {
    return IntStream.concat(Arrays.stream(lattice().extents()), IntStream.of(components()))
        .toArray();
  }

  @Override
  default int size() {
    return lattice().volume() * components();
  }

  /** Every vector is the first of the basis. */
  @Override
  default double[] cold() {
    return IntStream.range(0, size()).mapToDouble(i -> i % components() == 0 ? 1 : 0).toArray();
  }

  @Override
  default Transformation moved(IntUnaryOperator site, IntUnaryOperator axis) {
    int n = components();
    return Transformation.entrywise((field, i) -> field[site.applyAsInt(i / n) * n + i % n]);
  }

  /** The reflection in a random plane. Such reflections generate all of O(N). */
  @Override
  default Optional<Transformation> globalRotation(Rng random) {
    if (components() == 1) {
      return Optional.of(signFlip());
    }
    double[] normal = new Unit(Lattice.of(), components()).hot(random);
    return Optional.of(
        Transformation.linear(
            field -> {
              double[] image = field.clone();
              for (int at = 0; at < image.length; at += normal.length) {
                addScaled(-2 * dot(normal, 0, field, at), normal, 0, image, at);
              }
              return image;
            }));
  }

  /** Makes some ambient vectors a tangent at a field, in place, and returns them. */
  default double[] tangent(double[] field, double[] ambient) {
    if (this instanceof Unit spheres) {
      spheres.project(field, ambient);
    }
    return ambient;
  }

  /** The product of the vectors that begin at two indices. */
  default double dot(double[] a, int atA, double[] b, int atB) {
    double sum = 0;
    for (int k = 0; k < components(); k++) {
      sum += a[atA + k] * b[atB + k];
    }
    return sum;
  }

  /** Adds a multiple of one vector to another. */
  default void addScaled(double factor, double[] from, int atFrom, double[] to, int atTo) {
    for (int k = 0; k < components(); k++) {
      to[atTo + k] += factor * from[atFrom + k];
    }
  }

  /** Vectors of any length. */
  record Free(Lattice lattice, int components) implements VectorSites, FlatSpace {
    /** Refuses a number of components that is out of range. */
    public Free {
      Require.inRange("components", components, 1, MOST_COMPONENTS);
    }
  }

  /**
   * Unit vectors, with the measure 1 on each sphere, which is also the prior. A tangent has all N
   * ambient components. A force or a score must be {@linkplain #project projected}, and a step
   * ignores whatever part of its tangent lies along the vector.
   */
  record Unit(Lattice lattice, int components) implements VectorSites {
    /** Refuses a number of components that is out of range. */
    public Unit {
      Require.inRange("components", components, 2, MOST_COMPONENTS);
    }

    @Override
    public String valueName() {
      return "spin";
    }

    @Override
    public boolean isCompact() {
      return true;
    }

    @Override
    public double[] hot(Rng random) {
      double[] field = new double[size()];
      random.gaussians(field);
      normalise(field);
      return field;
    }

    @Override
    public double logPrior(double[] hot, double width) {
      return 0;
    }

    @Override
    public void normalise(double[] field) {
      for (int at = 0; at < field.length; at += components) {
        double scale = 1 / Math.sqrt(dot(field, at, field, at));
        for (int k = at; k < at + components; k++) {
          field[k] *= scale;
        }
      }
    }

    /** Takes from each ambient vector its part along the field's, which leaves a tangent. */
    public void project(double[] field, double[] ambient) {
      for (int at = 0; at < field.length; at += components) {
        addScaled(-dot(ambient, at, field, at), field, at, ambient, at);
      }
    }

    @Override
    public void step(double h, double[] tangent, double[] field) {
      drift(h, tangent.clone(), field);
    }

    /** Each vector follows its great circle. Its momentum turns with it, radial part and all. */
    @Override
    public void drift(double h, double[] momentum, double[] field) {
      for (int at = 0; at < field.length; at += components) {
        // A stored vector is a rounding off the sphere, which this keeps from growing.
        double radial = dot(momentum, at, field, at) / dot(field, at, field, at);
        addScaled(-radial, field, at, momentum, at);
        double speed = Math.sqrt(dot(momentum, at, momentum, at));
        double cos = StrictMath.cos(h * speed);
        double sin = StrictMath.sin(h * speed);
        double reach = speed > 0 ? sin / speed : h;
        for (int k = at; k < at + components; k++) {
          double moved = cos * field[k] + reach * momentum[k];
          momentum[k] = cos * momentum[k] - sin * speed * field[k] + radial * moved;
          field[k] = moved;
        }
      }
    }
  }
}
