package org.latdiff.report;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.report.internal.Commands;
import org.latdiff.report.internal.Report;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Workers;
import org.latdiff.workflow.Listener;

/** Writes what {@code latdiff report} writes. */
public final class Reports {
  private Reports() {}

  /**
   * Writes a report on stored ensembles, with a directory of its figures beside it. A model is
   * found if its file lies beside its draws.
   *
   * @return every reason to doubt the numbers, and to expect no plots
   * @throws org.latdiff.BadInputException if an ensemble cannot be read, or the file exists and is
   *     no report
   */
  public static List<String> write(List<Path> ensembles, Path file) {
    return write(ensembles, Settings.NONE, file);
  }

  /**
   * The same with improved estimates beside the plain ones, by {@link AnalysisSettings#IMPROVE} or
   * {@link AnalysisSettings#WITH}.
   */
  public static List<String> write(List<Path> ensembles, Settings settings, Path file) {
    Defaults.among(settings, List.of(AnalysisSettings.IMPROVE, AnalysisSettings.WITH));
    Require.positive("the number of ensembles", ensembles.size());
    List<Warning> warnings =
        Report.write(ensembles, null, settings, file, Workers.allCores(), Listener.DEAF);
    return Stream.concat(
            warnings.stream().map(warning -> Commands.withFlags(warning.text())),
            Canvas.obstacle().stream())
        .toList();
  }
}
