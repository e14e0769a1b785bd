package org.latdiff.workflow.internal;

import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.List;
import java.util.function.UnaryOperator;
import org.latdiff.Warning;
import org.latdiff.kernel.internal.Kernels;
import org.latdiff.workflow.Listener;

/**
 * What a step works with, none of which changes its numbers.
 *
 * @param wording serialisable, since a scan sends it to a cluster
 */
public record Context(int threads, Listener listener, UnaryOperator<String> wording) {
  /** Tells the listener if the vector code is not running. */
  public void warnIfEngineIsSlow() {
    if (!Kernels.isVectorised()) {
      listener.warn(
          Warning.note(
              "slow-engine",
              "the engine is many times slower than it could be: " + KERNEL.description()));
    }
  }

  /** The same, but reporting only its progress. */
  Context quiet() {
    return new Context(
        threads,
        new Listener() {
          @Override
          public void advance(String task, long done, long total) {
            listener.advance(task, done, total);
          }
        },
        wording);
  }

  void announce(Object output, boolean made, String contents, List<Warning> warnings) {
    listener.note((made ? "wrote " : "already done: ") + output + ": " + contents);
    warnings.forEach(listener::warn);
  }
}
