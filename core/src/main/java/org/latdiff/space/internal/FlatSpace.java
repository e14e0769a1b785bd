package org.latdiff.space.internal;

import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** Real numbers without a constraint, with the measure Π dφ. The prior is Gaussian. */
public interface FlatSpace extends FieldSpace {
  @Override
  default String valueName() {
    return "φ";
  }

  @Override
  default boolean isCompact() {
    return false;
  }

  @Override
  default double[] hot(Rng random) {
    double[] field = new double[size()];
    random.gaussians(field);
    return field;
  }

  @Override
  default double logPrior(double[] hot, double width) {
    return -Sums.dot(hot, hot) / 2 - hot.length * StrictMath.log(width * Math.sqrt(2 * Math.PI));
  }

  @Override
  default void addDilation(double factor, double[] field, double[] tangent) {
    Sums.addScaled(factor, field, tangent);
  }
}
