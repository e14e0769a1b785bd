package org.latdiff.space.internal;

import java.util.Objects;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Rng;

/** Planar spins kept as unit vectors: two numbers a site in a field, and one in a tangent. */
record UnitVectors(Lattice lattice) implements FieldSpace {
  double[] angles(double[] field) {
    return IntStream.range(0, lattice.volume())
        .mapToDouble(x -> Math.atan2(field[2 * x + 1], field[2 * x]))
        .toArray();
  }

  @Override
  public String valueName() {
    return "spin";
  }

  @Override
  public int[] shape() {
    return new int[] {lattice.volume(), 2};
  }

  @Override
  public int tangentSize() {
    return lattice.volume();
  }

  @Override
  public boolean isCompact() {
    return true;
  }

  @Override
  public double[] hot(Rng random) {
    double[] field = cold();
    step(1, new Torus.Sites(lattice).hot(random), field);
    return field;
  }

  @Override
  public double[] cold() {
    return IntStream.range(0, size()).mapToDouble(i -> 1 - i % 2).toArray();
  }

  @Override
  public double logPrior(double[] hot, double width) {
    return -lattice.volume() * Math.log(2 * Math.PI);
  }

  @Override
  public void step(double h, double[] tangent, double[] field) {
    Objects.checkIndex(tangent.length - 1, tangentSize());
    double[] angles = angles(field);
    for (int x = 0; x < angles.length; x++) {
      field[2 * x] = Math.cos(angles[x] + h * tangent[x]);
      field[2 * x + 1] = Math.sin(angles[x] + h * tangent[x]);
    }
  }
}
