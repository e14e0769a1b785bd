package org.latdiff.ensemble.internal;

import org.jspecify.annotations.Nullable;
import org.latdiff.theory.Theory;

/**
 * An ensemble that is planned but not yet computed. It comes in parts, such as a chain or a batch
 * of draws, that depend on nothing but their number. So they can run on any thread or machine, in
 * any order, before or after a restart, and give the same bytes.
 */
public interface EnsembleJob {
  /** Takes finished fields, from several threads at once, and those of one part in order. */
  @FunctionalInterface
  interface Sink {
    /** Takes the field with this index; log q is NaN in an unweighted ensemble. */
    void put(int index, float[] field, double logQ);
  }

  /** One thread's means to compute parts. */
  @FunctionalInterface
  interface Worker {
    /**
     * Computes one part from the field with index {@code first} on.
     *
     * @param previous the field before that, if it belongs to this part
     */
    void compute(int part, int first, float @Nullable [] previous, Sink sink);
  }

  /** What a progress report calls the work. */
  String task();

  /** The theory of the fields. */
  Theory theory();

  /** The number of fields. */
  int size();

  /** How they are made. */
  Provenance provenance();

  /** The number of parts. */
  int parts();

  /** The index of a part's first field; {@link #size} for the part after the last. */
  int start(int part);

  /** A workspace for one thread. */
  Worker worker();
}
