package org.latdiff.space.internal;

import java.util.stream.DoubleStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** A real number at each site. The prior is Gaussian. */
public record RealSites(Lattice lattice) implements FieldSpace {
  @Override
  public String valueName() {
    return "φ";
  }

  @Override
  public boolean isCompact() {
    return false;
  }

  @Override
  public double[] hot(Rng random) {
    double[] field = new double[size()];
    random.gaussians(field);
    return field;
  }

  @Override
  public double[] cold() {
    return DoubleStream.generate(() -> 1).limit(size()).toArray();
  }

  @Override
  public double logPrior(double[] hot, double width) {
    return -Sums.dot(hot, hot) / 2 - hot.length * StrictMath.log(width * Math.sqrt(2 * Math.PI));
  }

  @Override
  public void addDilation(double factor, double[] field, double[] tangent) {
    Sums.addScaled(factor, field, tangent);
  }
}
