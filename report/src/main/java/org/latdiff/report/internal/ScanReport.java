package org.latdiff.report.internal;

import com.google.auto.service.AutoService;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.report.internal.figure.Canvas;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.internal.curves.Scaling;
import org.latdiff.workflow.internal.curves.ScanLine;
import org.latdiff.workflow.internal.curves.ScanTable;
import org.latdiff.workflow.internal.results.Words;

/** The report on a scan: a verdict, any critical point, every observable's plot, and the table. */
@AutoService(ScanTable.Plotter.class)
public final class ScanReport implements ScanTable.Plotter {
  /** For the service loader. */
  public ScanReport() {}

  @Override
  public Map<String, String> draw(ScanTable scan) {
    Map<String, String> files = new LinkedHashMap<>();
    files.put("scan.html", page(scan, true).html());
    if (!scan.scalings().isEmpty()) {
      files.put("scaling.html", page(scan, false).html());
      if (Canvas.obstacle().isEmpty()) {
        List<Panel> panels = new ScanPlots(scan).scaling().panels();
        files.put("scaling.svg", new Canvas(panels, 2, "").svg("figure") + "\n");
      }
    }
    return files;
  }

  /** Writes the page, and in a directory each figure as SVG, PDF and CSV. */
  static void write(ScanTable scan, Path file, Path directory, Listener listener) {
    Optional<String> obstacle = Canvas.obstacle();
    ScanPlots plots = new ScanPlots(scan);
    for (Figure figure : List.of(plots.scaling(), plots.observables())) {
      if (!figure.panels().isEmpty()) {
        Disk.writeAtomically(
            directory.resolve(figure.name() + ".csv"), figure.numbers().csv(Map.of()));
        if (obstacle.isEmpty()) {
          figure.draw(directory, "");
        }
      }
    }
    Page page = page(scan, true);
    page.note("Each figure is also in " + directory.getFileName() + " as PDF, SVG and CSV.");
    Disk.writeAtomically(file, page.html());
    listener.note("wrote " + file);
    obstacle.ifPresent(text -> listener.warn(Warning.note("no-plots", text)));
  }

  /** All of it, or only as far as the critical point. */
  private static Page page(ScanTable scan, boolean whole) {
    ScanLine first = scan.lines().get(0);
    String theory = first.theory().name();
    Page page =
        new Page(
            Words.symbol(theory + " theory").orElse(theory)
                + (whole ? ": a scan in " : ": finite-size scaling in ")
                + Words.symbol(first.key()).orElse(first.key()));
    boolean sound = Warning.trusted(scan.warnings());
    page.verdict(
        sound,
        sound ? "No check doubts any point" : "Do not quote these numbers yet",
        Map.of("", scan.warnings().stream().map(each -> Commands.withFlags(each.text())).toList()));
    page.note("The first point is " + Words.of(first.theory()) + ". " + scan.starts().strip());
    Optional<String> obstacle = Canvas.obstacle();
    obstacle.ifPresent(page::note);
    Consumer<Figure> drawing = obstacle.isEmpty() ? page::figure : unused -> {};
    if (!scan.scalings().isEmpty()) {
      page.heading(2, "The critical point");
      page.table(Scaling.table(scan.scalings()));
      drawing.accept(new ScanPlots(scan).scaling());
    }
    if (whole) {
      page.heading(2, "Observables");
      drawing.accept(new ScanPlots(scan).observables());
      page.heading(2, "Points");
      page.table(scan.points());
    }
    return page;
  }
}
