package org.latdiff.cli.internal;

import org.latdiff.Progress;

/** Shows progress to the user. */
interface ProgressDisplay extends Progress {
  /** Leaves the current task, finished or not, so that other text can follow. */
  void stop();
}
