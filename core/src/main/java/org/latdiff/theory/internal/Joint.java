package org.latdiff.theory.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;

/**
 * Several numbers that are cheaper to read off a field together than one by one. Equal ones must be
 * equal as objects.
 */
public interface Joint {
  /** One of the numbers. */
  record Component(Joint joint, int index) implements Measurement {
    @Override
    public double of(Theory theory, double[] field) {
      return joint.of(theory, field)[index];
    }
  }

  /** All the numbers on one field. */
  double[] of(Theory theory, double[] field);

  /** Whether they are infinite on some fields, near which their tail is then a power law. */
  default boolean hasPole(Theory theory) {
    return false;
  }

  /** One of them, as a measurement. */
  default Measurement component(int index) {
    return new Component(this, index);
  }

  /** Any measurements on one field, with those that belong together taken once. */
  static double[] row(List<Measurement> columns, Theory theory, double[] field) {
    Map<Joint, double[]> taken = new HashMap<>();
    double[] row = new double[columns.size()];
    Arrays.setAll(
        row,
        i ->
            columns.get(i) instanceof Component part
                ? taken
                    .computeIfAbsent(part.joint(), joint -> joint.of(theory, field))[part.index()]
                : columns.get(i).of(theory, field));
    return row;
  }
}
