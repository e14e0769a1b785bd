package org.latdiff.theory.internal.update;

import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import org.latdiff.util.internal.Rng;

/**
 * One term of an action. It may hold auxiliary fields and scratch space, so each chain has its own.
 */
public interface ActionTerm {
  /**
   * Draws any auxiliary fields anew, for a trajectory that starts here, and returns the term's
   * value.
   */
  default double refresh(double[] field, Rng random) {
    return value(field);
  }

  /** Its value. */
  double value(double[] field);

  /** Writes its force. */
  void force(double[] field, double[] out);

  /** A term without auxiliary fields. */
  static ActionTerm of(ToDoubleFunction<double[]> value, BiConsumer<double[], double[]> force) {
    return new ActionTerm() {
      @Override
      public double value(double[] field) {
        return value.applyAsDouble(field);
      }

      @Override
      public void force(double[] field, double[] out) {
        force.accept(field, out);
      }
    };
  }
}
