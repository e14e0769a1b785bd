package org.latdiff.report.internal.figure;

/** One pair of axes in a figure. */
public sealed interface Panel permits Plot, HeatMap {
  /** The line above the axes. */
  String title();
}
