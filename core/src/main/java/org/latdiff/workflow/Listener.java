package org.latdiff.workflow;

import org.latdiff.Progress;
import org.latdiff.Warning;

/** Hears what a workflow is doing. Calls may arrive from any thread, but one at a time. */
public interface Listener extends Progress {
  /** Listens to nothing. */
  Listener DEAF = new Listener() {};

  @Override
  default void advance(String task, long done, long total) {}

  /** One line on what was read, chosen or written. */
  default void note(String line) {}

  /** A warning from a step that returns no {@link Results}. */
  default void warn(Warning warning) {}
}
