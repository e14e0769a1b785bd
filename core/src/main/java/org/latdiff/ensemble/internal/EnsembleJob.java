package org.latdiff.ensemble.internal;

import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import org.latdiff.Progress;
import org.latdiff.internal.util.Workers;
import org.latdiff.theory.Theory;

/**
 * An ensemble that is planned but not yet computed. It comes in parts, such as a chain or a batch
 * of draws, that depend on nothing but their number. So they can run on any thread, in any order,
 * before or after a restart, and give the same bytes.
 */
public interface EnsembleJob {
  /** Takes finished fields, from several threads at once. */
  @FunctionalInterface
  interface Sink {
    /** Takes the field with this index; log q is NaN in an unweighted ensemble. */
    void put(int index, float[] field, double logQ);
  }

  /** One thread's means to compute parts. */
  @FunctionalInterface
  interface Worker {
    /** Computes one part. */
    void compute(int part, Sink sink);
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

  /**
   * Computes the parts from {@code first} on.
   *
   * @param completed told how many parts, counted from 0 without a gap, are in the sink
   */
  default void run(int first, int threads, Progress progress, Sink sink, IntConsumer completed) {
    BitSet done = new BitSet();
    done.set(0, first);
    AtomicInteger fields = new AtomicInteger(start(first));
    progress.advance(task(), fields.get(), size());
    Sink counting =
        (index, field, logQ) -> {
          sink.put(index, field, logQ);
          synchronized (done) {
            progress.advance(task(), fields.incrementAndGet(), size());
          }
        };
    try (Workers team = new Workers(threads)) {
      IntFunction<Worker> workers = team.perMember(this::worker);
      team.forEach(
          parts() - first,
          (member, index) -> {
            workers.apply(member).compute(first + index, counting);
            synchronized (done) {
              done.set(first + index);
              completed.accept(done.nextClearBit(0));
            }
          });
    }
  }
}
