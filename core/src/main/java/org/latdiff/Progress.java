package org.latdiff;

/** Hears how far long work has come. Calls may arrive from any thread, but one at a time. */
@FunctionalInterface
public interface Progress {
  /** Listens to nothing. */
  Progress SILENT = (task, done, total) -> {};

  /** A task has finished {@code done} of {@code total} units, and is over when they are equal. */
  void advance(String task, long done, long total);
}
