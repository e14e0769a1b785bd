package org.latdiff.space.internal;

import java.util.stream.DoubleStream;
import org.latdiff.lattice.Lattice;

/** A real number at each site. */
public record RealSites(Lattice lattice) implements FlatSpace {
  @Override
  public double[] cold() {
    return DoubleStream.generate(() -> 1).limit(size()).toArray();
  }
}
