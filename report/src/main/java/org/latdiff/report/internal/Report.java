package org.latdiff.report.internal;

import com.google.auto.service.AutoService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.symmetry.Symmetries;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Version;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Run;
import org.latdiff.workflow.internal.curves.ScanDirectory;
import org.latdiff.workflow.internal.curves.ScanTable;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.Words;

/** The report on some ensembles: a verdict, and then the evidence. */
public final class Report {
  private final List<Chapter> chapters;
  private final Colours colours = new Colours();
  private final int threads;
  private final String command;

  private Report(List<Chapter> chapters, int threads, String command) {
    this.chapters = chapters;
    this.threads = threads;
    this.command = command;
  }

  /**
   * Writes the report on ensembles, or on the directories of runs, and returns every reason for
   * doubt. A model that is given must have drawn one of them.
   */
  public static List<Warning> write(
      List<Path> directories,
      @Nullable Path model,
      Settings settings,
      Path file,
      int threads,
      Listener listener) {
    if (directories.stream().anyMatch(ScanDirectory::isAt)) {
      Require.absentUnless(false, model, "`model`", "one ensemble, not of a scan");
      ScanTable scan =
          ScanTable.open(
              directories, settings, new Context(threads, listener, Commands::withFlags));
      checkFree(file);
      ScanReport.write(scan, file, figuresOf(file), listener);
      return scan.warnings();
    }
    List<String> words = new ArrayList<>(List.of("report"));
    directories.forEach(directory -> words.add(directory.toString()));
    words.addAll(model == null ? List.of() : List.of("--model", model.toString()));
    words.addAll(settings.has(AnalysisSettings.IMPROVE) ? List.of("--improve") : List.of());
    settings
        .find(AnalysisSettings.WITH)
        .ifPresent(with -> words.addAll(List.of("--with", with.toString())));
    words.addAll(List.of("-o", file.toString()));
    // An ensemble under two names must not be taken to confirm itself.
    Set<Path> seen = new HashSet<>();
    List<Path> ensembles =
        directories.stream()
            .flatMap(
                path ->
                    Files.exists(path.resolve(Run.SETTINGS))
                        ? Run.ensemblesIn(path).stream()
                        : Stream.of(path))
            .filter(path -> seen.add(realPath(path)))
            .toList();
    Report report =
        of(
            ensembles,
            model,
            settings,
            Optional.empty(),
            threads,
            listener,
            Commands.line(words.toArray(String[]::new)));
    checkFree(file);
    report.write(file, listener);
    return report.warnings();
  }

  /** The lines that say whether a report's numbers are trusted, as other results end. */
  public static String trust(List<Warning> warnings) {
    return ResultsText.trust(warnings, Commands::withFlags);
  }

  private static Path realPath(Path path) {
    try {
      return path.toRealPath();
    } catch (IOException refusedWhenItIsOpened) {
      return path;
    }
  }

  /** Joins each run. */
  @AutoService(Run.Reporter.class)
  public static final class OfRuns implements Run.Reporter {
    @Override
    public void write(
        Path directory, Path model, Optional<CrossCheck> check, int threads, Listener listener) {
      String command =
          Commands.line("run", directory.resolve(Run.SETTINGS).toString(), "-o", "again");
      of(Run.ensemblesIn(directory), model, Settings.NONE, check, threads, listener, command)
          .write(directory.resolve("report.html"), listener);
    }
  }

  private static Report of(
      List<Path> directories,
      @Nullable Path model,
      Settings settings,
      Optional<CrossCheck> check,
      int threads,
      Listener listener,
      String command) {
    if (model != null) {
      ModelFile.open(model);
    }
    Map<String, List<Source>> byTheory = new LinkedHashMap<>();
    for (Path directory : directories) {
      Source source = Source.open(directory, model, settings, threads);
      byTheory
          .computeIfAbsent(
              Theories.describe(source.ensemble().theory()), unused -> new ArrayList<>())
          .add(source);
    }
    if (model != null
        && byTheory.values().stream()
            .flatMap(List::stream)
            .noneMatch(source -> source.model().equals(Optional.of(model)))) {
      throw new BadInputException(
          model + " drew none of these ensembles; give the model that did, or leave --model out");
    }
    List<Chapter> chapters = new ArrayList<>();
    for (List<Source> sources : byTheory.values()) {
      boolean ambiguous = sources.stream().map(Source::label).distinct().count() < sources.size();
      List<Source> named =
          sources.stream().map(source -> ambiguous ? source.namedByDirectory() : source).toList();
      chapters.add(
          new Chapter(
              sources.get(0).ensemble().theory(),
              named,
              OtherSide.among(named, check, threads, listener)));
    }
    return new Report(chapters, threads, command);
  }

  /** Refuses to write over anything but an earlier report. */
  private static void checkFree(Path file) {
    if (Files.exists(file)
        && !(Files.isRegularFile(file) && Disk.opening(file).contains(Page.GENERATOR))) {
      throw new BadInputException(file + " exists and is not a latdiff report; choose another -o");
    }
    Disk.prepareDirectory(Objects.requireNonNull(file.toAbsolutePath().getParent()));
  }

  /** Every reason for doubt. */
  private List<Warning> warnings() {
    return chapters.stream()
        .flatMap(
            chapter ->
                chapter.warnings().stream()
                    .map(
                        warning ->
                            chapters.size() == 1
                                ? warning
                                : warning.about(Theories.describe(chapter.theory()))))
        .toList();
  }

  private String prefix(Chapter chapter) {
    return chapters.size() == 1 ? "" : Theories.describe(chapter.theory()) + ": ";
  }

  private static Path figuresOf(Path file) {
    return file.resolveSibling(
        String.valueOf(file.getFileName()).replaceFirst("\\.html?$", "") + "-figures");
  }

  /** Writes the page, and beside it a directory with each figure as SVG, PDF and CSV. */
  private void write(Path file, Listener listener) {
    Path figures = figuresOf(file);
    Optional<String> obstacle = Canvas.obstacle();
    Page page =
        new Page(chapters.size() == 1 ? Words.of(chapters.get(0).theory()) : "latdiff report");
    addVerdict(page);
    obstacle.ifPresent(page::note);
    for (int i = 0; i < chapters.size(); i++) {
      add(
          chapters.get(i),
          page,
          chapters.size() == 1 ? figures : figures.resolve(String.valueOf(i + 1)),
          obstacle.isEmpty());
    }
    page.heading(2, "To make it again");
    page.code(List.of(command));
    page.note("The ensembles and models came from these commands:");
    Recipe recipe =
        new Recipe(chapters.stream().flatMap(chapter -> chapter.sources().stream()).toList());
    page.code(recipe.lines());
    recipe.caveats().forEach(page::note);
    page.note(
        Text.format(
            "latdiff %s. Tables use every field, and plots up to the first %d. Each figure is also"
                + " in %s as PDF, SVG and CSV.",
            Version.number(), Readings.MOST_FIELDS, figures.getFileName()));
    Disk.writeAtomically(file, page.html());
    listener.note("wrote " + file);
    obstacle.ifPresent(text -> listener.warn(Warning.note("no-plots", text)));
  }

  private void addVerdict(Page page) {
    List<Warning> warnings = warnings();
    Map<String, List<String>> lists = new LinkedHashMap<>();
    lists.put("", warnings.stream().map(warning -> Commands.withFlags(warning.text())).toList());
    lists.put(
        "Checked:",
        chapters.stream()
            .flatMap(
                chapter -> chapter.verdict().checked().stream().map(item -> prefix(chapter) + item))
            .toList());
    lists.put(
        "Not checked:",
        chapters.stream()
            .flatMap(
                chapter ->
                    chapter.verdict().unchecked().stream().map(item -> prefix(chapter) + item))
            .toList());
    boolean sound = Warning.trusted(warnings);
    boolean confirmed = chapters.stream().allMatch(chapter -> chapter.verdict().confirmed());
    page.verdict(
        sound,
        "Verdict: "
            + (!sound
                ? "do not quote these numbers yet"
                : confirmed
                    ? "these numbers can be trusted"
                    : "no check failed, but nothing independent confirms these numbers"),
        lists);
  }

  private void add(Chapter chapter, Page page, Path directory, boolean canDraw) {
    int level = chapters.size() == 1 ? 2 : 3;
    if (level == 3) {
      page.heading(2, Words.of(chapter.theory()));
    }
    Symmetries.describe(chapter.theory())
        .ifPresent(found -> page.note("Symmetries of the action: " + found + "."));
    page.heading(level, "Estimates");
    for (Table table :
        Stream.of(
                Optional.of(chapter.estimates(threads)),
                new ScaleTables(chapter.sources()).masses(),
                new ScaleTables(chapter.sources()).confinement(),
                chapter.quality(),
                OtherSide.table(chapter.sides()))
            .flatMap(Optional::stream)
            .toList()) {
      page.table(table);
      Disk.writeAtomically(directory.resolve(table.name() + ".csv"), table.csv(Map.of()));
    }
    chapter
        .figures(colours)
        .forEach(
            (title, figure) -> {
              Disk.writeAtomically(
                  directory.resolve(figure.name() + ".csv"), figure.numbers().csv(Map.of()));
              if (canDraw) {
                page.heading(level, title);
                page.figure(figure);
                figure.draw(directory, "");
              }
            });
    if (chapter.sources().stream()
        .anyMatch(source -> source.ensemble().isWeighted() && source.model().isEmpty())) {
      page.note("The model was not found beside its draws; give --model for its training curve.");
    }
  }
}
