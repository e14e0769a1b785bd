package org.latdiff.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** The settings of a curve of log Z against one coupling. */
public final class FreeEnergySettings {
  /** The couplings that stay fixed, written as {@code lambda=0.5} or {@code a=1,b=2}. */
  public static final Setting<Map<String, Double>> AT =
      Setting.of(
          "at",
          Map.class,
          AnalysisSettings::couplings,
          "A coupling that stays fixed, such as lambda=0.5; may be repeated.");

  /** The draws at each point; without a model, the mean number of measurements at a node. */
  public static final Setting<Integer> N =
      Setting.whole(
              "n",
              16,
              Integer.MAX_VALUE,
              "Draws at a point, or measurements at a node of the integration (default: 4096).")
          .usually(4096);

  /** A file for the table. */
  public static final Setting<Path> CSV =
      Setting.path("csv", "Save the table, with the covariances of log Z.");

  /** A file for the plot, which takes latdiff-report on the class path. */
  public static final Setting<Path> PLOT = Setting.path("plot", "Save a plot, as .svg or .pdf.");

  static final List<Setting<?>> ALL = List.of(AT, N, CSV, PLOT);

  private FreeEnergySettings() {}
}
