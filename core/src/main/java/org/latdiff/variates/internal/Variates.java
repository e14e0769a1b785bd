package org.latdiff.variates.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.internal.Example;

/**
 * The variates c = ∇·f + f·F of some vector fields f, where F is the force. Each has mean zero, so
 * it can be added to any measurement without bias. It holds scratch space, so each thread has its
 * own.
 */
public interface Variates {
  /** Their number. */
  int count();

  /** The heads that a row also gives frequency by frequency, as {@link Response} lays them out. */
  default int heads() {
    return 0;
  }

  /** The components of the field whose correlator they improve. */
  default int components() {
    return 1;
  }

  /**
   * A row for each field of a batch, which holds at most {@code Kernel.LANES}. The variates come
   * first. A row depends on its own field alone, and is the same at any vector width.
   */
  double[][] at(List<double[]> fields, List<double[]> forces);

  /** The same for some fields of an ensemble that has their forces. */
  default double[][] at(StoredEnsemble ensemble, int[] indices) {
    List<Example> batch = Arrays.stream(indices).mapToObj(ensemble::example).toList();
    List<double[]> forces = new ArrayList<>();
    for (Example each : batch) {
      forces.add(new double[ensemble.description().space().tangentSize()]);
      each.force(ensemble.theory(), forces.get(forces.size() - 1));
    }
    return at(batch.stream().map(Example::field).toList(), forces);
  }

  /**
   * Adds to the gradient of the parameters, if f has any.
   *
   * @param slopes of a loss by each entry of the latest rows
   */
  default void backward(double[][] slopes) {}

  /**
   * Ends training: writes among the weights any means that it took from its batches since they were
   * loaded.
   */
  default void settle(float[] weights) {}
}
