package org.latdiff.theory.internal.symmetry;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.RealSites;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Sums;

/**
 * The minima of the action among uniform fields, the deepest first. A chain crosses between them
 * rarely or never. The place of a well is a real number, an angle, or the length of a vector that
 * points along the first axis.
 */
record Wells(List<Well> all, FieldSpace space) {
  private static final int MOST = 8;

  /** A real field is scanned at sinh t / 100, in steps of 1%, as far as 10⁴. */
  private static final int STEPS = 1450;

  private static final int STEPS_OF_ANGLE = 720;

  private static final Map<Theory, Wells> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

  /**
   * One minimum.
   *
   * @param action for each site
   * @param width that of the fluctuations of one site, while the others stand still
   */
  record Well(double place, double action, double width) {}

  /** None for unit vectors or links. */
  static Wells of(Theory theory) {
    return KNOWN.computeIfAbsent(theory, Wells::find);
  }

  private static Wells find(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    boolean onCircle = space instanceof Torus.Sites;
    boolean radial = space instanceof VectorSites.Free;
    if (!onCircle && !radial && !(space instanceof RealSites)) {
      return new Wells(List.of(), space);
    }
    Uniform uniform = new Uniform(Trials.resized(theory, extent -> Math.min(2, extent)));
    // No point of a grid is a round number, at which a force might vanish.
    double[] grid =
        onCircle
            ? IntStream.rangeClosed(0, STEPS_OF_ANGLE)
                .mapToDouble(n -> Math.PI * (2 * (n + 0.37) / STEPS_OF_ANGLE - 1))
                .toArray()
            : IntStream.rangeClosed(radial ? -1 : -STEPS, STEPS)
                .mapToDouble(n -> StrictMath.sinh((n + 0.37) / 100) / 100)
                .toArray();
    double[] forces = Arrays.stream(grid).map(uniform::force).toArray();
    return new Wells(
        IntStream.range(1, grid.length)
            .filter(n -> forces[n - 1] > 0 && forces[n] <= 0)
            .mapToDouble(n -> uniform.root(grid[n - 1], grid[n]))
            .filter(uniform::isMinimum)
            .mapToObj(place -> new Well(place, uniform.action(place), uniform.width(place)))
            .sorted(
                Comparator.comparingDouble((Well well) -> Math.rint(1e6 * well.action()) + 0.0)
                    .thenComparingDouble(well -> Math.abs(well.place())))
            .limit(MOST)
            .toList(),
        space);
  }

  /** The field that has one place at every site. */
  static double[] uniform(FieldSpace space, double place) {
    return Arrays.stream(space.cold())
        .map(cold -> space.isCompact() ? place : place * cold)
        .toArray();
  }

  private record Uniform(Theory theory) {
    double[] field(double value) {
      return uniform(Spaces.of(theory), value);
    }

    double action(double value) {
      return defined(() -> theory.action(field(value)) / theory.lattice().volume());
    }

    double force(double value) {
      return defined(() -> Sums.dot(field(1), forceOn(field(value))));
    }

    /** The scan goes far beyond any field that a chain meets, and a theory may refuse those. */
    private static double defined(DoubleSupplier value) {
      try {
        return value.getAsDouble();
      } catch (RuntimeException e) {
        return Double.NaN;
      }
    }

    double[] forceOn(double[] field) {
      double[] force = new double[field.length];
      theory.force(field, force);
      return force;
    }

    /** Bisection, to the last bit, since symmetries are tried about what it finds. */
    double root(double from, double to) {
      double low = from;
      double high = to;
      for (int n = 0; n < 64; n++) {
        double middle = (low + high) / 2;
        if (force(middle) > 0) {
          low = middle;
        } else {
          high = middle;
        }
      }
      return high;
    }

    /** Along a flat direction the force is rounding, and changes its sign at random. */
    boolean isMinimum(double place) {
      double step = 0.02 * (1 + Math.abs(place) / 10);
      double depth = Math.min(action(place - step), action(place + step)) - action(place);
      return depth > 1e-11 * (1 + Math.abs(action(place)));
    }

    double width(double place) {
      double step = 1e-4 * (1 + Math.abs(place));
      double[] field = field(place);
      field[0] += step;
      return Math.sqrt(-step / forceOn(field)[0]);
    }
  }

  /** The index of the well that is nearest to the mean of a field. There must be one. */
  int nearest(double[] field) {
    double mean =
        space instanceof VectorSites
            ? length(meanVector(field))
            : space.isCompact() ? meanAngle(field) : Sums.mean(field);
    int best = 0;
    for (int n = 1; n < all.size(); n++) {
      best = distance(mean, n) < distance(mean, best) ? n : best;
    }
    return best;
  }

  private double distance(double value, int well) {
    double gap = value - all.get(well).place();
    return Math.abs(space.isCompact() ? Math.IEEEremainder(gap, 2 * Math.PI) : gap);
  }

  /** That of a field of vectors. */
  double[] meanVector(double[] field) {
    double[] mean = new double[field.length / space.lattice().volume()];
    for (int i = 0; i < field.length; i++) {
      mean[i % mean.length] += field[i] / space.lattice().volume();
    }
    return mean;
  }

  static double length(double[] vector) {
    return Math.sqrt(Sums.dot(vector, vector));
  }

  private static double meanAngle(double[] angles) {
    double[] sines = new double[angles.length];
    Angles.sines(angles, sines);
    return StrictMath.atan2(Sums.total(sines), Angles.sumOfCosines(angles.clone()));
  }

  /** The index of the first well that is this one or its image under the sign flip. */
  int upToSign(int well) {
    double image = -all.get(well).place();
    return IntStream.range(0, well)
        .filter(other -> distance(image, other) < 1e-4 * (1 + Math.abs(image)))
        .findFirst()
        .orElse(well);
  }

  /** The shifts that take the deepest well to another, the least first. */
  DoubleStream distances() {
    return all.stream().skip(1).mapToDouble(well -> Math.abs(well.place() - deepest())).sorted();
  }

  /** The c for which φ → c − φ takes the deepest well to itself or to another. */
  DoubleStream mirrors() {
    return all.stream().mapToDouble(well -> well.place() + deepest());
  }

  private double deepest() {
    return all.get(0).place();
  }
}
