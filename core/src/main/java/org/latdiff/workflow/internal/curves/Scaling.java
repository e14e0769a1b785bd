package org.latdiff.workflow.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.curves.SmoothCurve;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.TheoryPlugin;

/**
 * What a scan of one coupling over several lattices says of a critical point. Each finding comes
 * from the pooled curves or from a polynomial through the points, whichever has the smaller error.
 *
 * @param lines those with the same values of any other couplings, from the smallest lattice
 * @param missing a note for each crossing or peak that the scan does not enclose
 */
public record Scaling(List<ScanLine> lines, List<Finding> findings, List<Warning> missing) {
  /** One figure that the curves of an observable give. */
  public record Finding(String quantity, String observable, String lattices, Estimate estimate) {}

  /** The quantities of findings. */
  public static final String CROSSING = "crossing";

  public static final String PEAK = "peak";
  public static final String HEIGHT = "peak_height";

  /** Those of some lines, if their coupling has three values and there are two lattices. */
  static List<Scaling> among(List<ScanLine> lines) {
    if (lines.stream().map(line -> line.theory().lattice()).distinct().count() < 2
        || lines.stream().flatMapToDouble(line -> Arrays.stream(line.values())).distinct().count()
            < 3) {
      return List.of();
    }
    return lines.stream()
        .collect(Collectors.groupingBy(ScanLine::setting, LinkedHashMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(Scaling::of)
        .filter(scaling -> !scaling.findings.isEmpty() || !scaling.missing.isEmpty())
        .toList();
  }

  /** The crossing of each lattice with the next, and the peak of each. */
  private static Scaling of(List<ScanLine> lines) {
    Scaling scaling = new Scaling(lines, new ArrayList<>(), new ArrayList<>());
    TheoryPlugin plugin = Description.of(lines.get(0).theory()).plugin();
    List<ScanLine> crossing =
        lines.stream().filter(line -> line.noisy(plugin.cumulant()).isPresent()).toList();
    for (int i = 1; i < crossing.size(); i++) {
      scaling.addCrossing(crossing.get(i - 1), crossing.get(i), plugin.cumulant());
    }
    lines.stream()
        .filter(line -> line.noisy(plugin.susceptibility()).isPresent())
        .forEach(line -> scaling.addPeak(line, plugin.susceptibility()));
    return scaling;
  }

  private void addCrossing(ScanLine small, ScanLine large, String name) {
    String pair = small.theory().lattice() + "-" + large.theory().lattice();
    Stream<Optional<Estimate>> pooled =
        small.stretches(name).stream()
            .flatMap(own -> large.stretches(name).stream().map(own::crossing));
    Optional<Estimate> fitted =
        large.noisy(name).orElseThrow().minus(small.noisy(name).orElseThrow()).zero();
    Stream.concat(pooled, Stream.of(fitted))
        .flatMap(Optional::stream)
        .min(Comparator.comparingDouble(Estimate::error))
        .ifPresentOrElse(
            where -> findings.add(new Finding(CROSSING, name, pair, where)),
            () -> note("no-crossing", name + " has no clear crossing for " + pair));
  }

  private void addPeak(ScanLine line, String name) {
    String lattice = line.theory().lattice().toString();
    Stream.concat(
            line.stretches(name).stream().map(SmoothCurve::peak),
            Stream.of(line.noisy(name).orElseThrow().peak()))
        .flatMap(Optional::stream)
        .min(Comparator.comparingDouble(peak -> peak.position().error()))
        .ifPresentOrElse(
            peak -> {
              findings.add(new Finding(PEAK, name, lattice, peak.position()));
              findings.add(new Finding(HEIGHT, name, lattice, peak.height()));
            },
            () -> note("no-peak", name + " has no clear peak on " + lattice));
  }

  private void note(String code, String text) {
    Warning note =
        Warning.note(
            code,
            text + "; scan values of " + lines.get(0).key() + " on both sides of it, or draw more");
    missing.add(setting().isEmpty() ? note : note.about(setting()));
  }

  private String setting() {
    return lines.get(0).setting();
  }

  private String placeOf(Finding finding) {
    return (setting().isEmpty() ? "" : setting() + "_") + finding.lattices();
  }

  /** The findings of several, under names such as {@code 8x8-16x16/crossing}. */
  static Map<String, Estimate> estimates(List<Scaling> all) {
    Map<String, Estimate> named = new LinkedHashMap<>();
    for (Scaling each : all) {
      each.findings.forEach(
          finding ->
              named.put(each.placeOf(finding) + "/" + finding.quantity(), finding.estimate()));
    }
    return named;
  }

  /** The same as a table. */
  public static Table table(List<Scaling> all) {
    Table table =
        new Table(
            "scaling",
            "The errors include that of interpolating between the points. Each figure still belongs"
                + " to its lattices, and drifts towards the critical point as they grow.",
            "finding",
            "of",
            "lattices",
            "value");
    for (Scaling each : all) {
      for (Finding finding : each.findings) {
        table.add(
            finding.quantity(), finding.observable(), each.placeOf(finding), finding.estimate());
      }
    }
    return table;
  }
}
