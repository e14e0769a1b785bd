package org.latdiff.cli.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.cli.internal.report.Commands;
import org.latdiff.cli.internal.report.Report;
import org.latdiff.io.internal.store.DiskEnsemble;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

/** {@code latdiff report}. */
@Command(
    name = "report",
    description = "Write an HTML report on ensembles: a verdict, estimates and plots.")
final class ReportCommand implements Runnable {
  @ParentCommand private Latdiff latdiff;

  @Parameters(
      arity = "1..*",
      paramLabel = "ENSEMBLE",
      description = "Draws, chains to compare them with, or the directory of a run.")
  private List<Path> directories;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "File for the report (default: report.html).")
  private Path output = Path.of("report.html");

  @Option(
      names = "--model",
      paramLabel = "FILE",
      description = "The model that drew them (default: looked for beside them).")
  private @Nullable Path model;

  @Mixin private ThreadsOption threads;

  @Override
  public void run() {
    List<Path> ensembles =
        directories.stream().flatMap(ReportCommand::ensemblesIn).distinct().toList();
    ensembles.forEach(DiskEnsemble::open);
    Report.checkFree(output);
    List<String> words = new ArrayList<>(List.of("report"));
    directories.forEach(directory -> words.add(directory.toString()));
    words.addAll(model == null ? List.of() : List.of("--model", model.toString()));
    words.addAll(List.of("-o", output.toString()));
    Report report =
        Report.of(ensembles, model, threads.count())
            .madeBy(Commands.line(words.toArray(String[]::new)));
    report.write(output, latdiff.console());
    report.warnings().forEach(latdiff.console()::warn);
  }

  private static Stream<Path> ensemblesIn(Path directory) {
    return Files.exists(directory.resolve(Pipeline.SETTINGS))
        ? Stream.of(directory.resolve("samples"), directory.resolve("training"))
        : Stream.of(directory);
  }
}
