package org.latdiff.space.internal;

import java.util.List;
import java.util.function.BiConsumer;
import org.latdiff.util.internal.Sums;

/** A tangent vector V at each field of a space. */
@FunctionalInterface
public interface VectorField {
  /** That of the central differences behind a divergence. */
  double STEP = 1e-4;

  /** V at one field. */
  double[] at(double[] field);

  /** The force that a method writes into an array. */
  static VectorField writtenBy(BiConsumer<double[], double[]> force, FieldSpace space) {
    return field -> {
      double[] out = new double[space.tangentSize()];
      force.accept(field, out);
      return out;
    };
  }

  /** V a step ahead of a field along a probe, and a step behind it. */
  default List<double[]> straddling(FieldSpace space, double[] field, double[] probe) {
    double[] moved = field.clone();
    space.step(STEP, probe, moved);
    double[] ahead = at(moved);
    space.step(-2 * STEP, probe, moved);
    return List.of(ahead, at(moved));
  }

  /** ∇·V without bias, if the probe is one of random signs. */
  default double divergence(FieldSpace space, double[] field, double[] probe) {
    List<double[]> sides = straddling(space, field, probe);
    return (Sums.dot(probe, sides.get(0)) - Sums.dot(probe, sides.get(1))) / (2 * STEP);
  }
}
