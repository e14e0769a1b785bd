package org.latdiff.space.internal;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Rng;

/** Fields of angles, with the measure Π dθ over [−π, π). The prior is uniform. */
public interface Torus extends FieldSpace {
  @Override
  default String valueName() {
    return "angle";
  }

  @Override
  default boolean isCompact() {
    return true;
  }

  @Override
  default double[] hot(Rng random) {
    return DoubleStream.generate(() -> random.uniform(-Math.PI, Math.PI)).limit(size()).toArray();
  }

  @Override
  default double[] cold() {
    return new double[size()];
  }

  @Override
  default double logPrior(double[] hot, double width) {
    return -size() * StrictMath.log(2 * Math.PI);
  }

  @Override
  default void normalise(double[] field) {
    Angles.wrap(field);
  }

  /** The float nearest to π lies outside [−π, π). */
  @Override
  default float[] stored(double[] field) {
    float belowPi = Math.nextDown((float) Math.PI);
    float[] stored = FieldSpace.super.stored(field);
    for (int i = 0; i < stored.length; i++) {
      stored[i] = Math.max(-belowPi, Math.min(belowPi, stored[i]));
    }
    return stored;
  }

  /** An angle at each site. */
  record Sites(Lattice lattice) implements Torus {
    @Override
    public Optional<Transformation> globalRotation(Rng random) {
      double angle = random.uniform(0.5, 2.5);
      return Optional.of(Transformation.shift(i -> angle));
    }
  }

  /** An angle on each link, direction by direction. */
  record Links(Lattice lattice) implements Torus, GaugeLinks {
    @Override
    public GaugeGroup group() {
      return GaugeGroup.U1;
    }

    @Override
    public double[] matrices(double[] angles) {
      return Angles.phases(angles);
    }

    @Override
    public void setMatrices(double[] phases, double[] angles) {
      Arrays.setAll(angles, i -> StrictMath.atan2(phases[2 * i + 1], phases[2 * i]));
    }

    @Override
    public int[] shape() {
      return IntStream.concat(IntStream.of(lattice.dimension()), Arrays.stream(lattice.extents()))
          .toArray();
    }

    @Override
    public Transformation moved(IntUnaryOperator site, IntUnaryOperator axis) {
      return Transformation.entrywise(
          (angles, link) -> {
            int from = source(link, site, axis);
            return from >= 0 ? angles[from] : -angles[~from];
          });
    }

    /** With a whole turn added to some links, which must change nothing either. */
    @Override
    public Optional<Transformation> gaugeTransformation(Rng random) {
      int volume = lattice.volume();
      double[] omega = new RealSites(lattice).hot(random);
      return Optional.of(
          Transformation.shift(
              i ->
                  omega[i % volume]
                      - omega[lattice.forward(i % volume, i / volume)]
                      + 2 * Math.PI * (i % 3 - 1)));
    }
  }
}
