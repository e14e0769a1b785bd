package org.latdiff.workflow.internal.curves;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Json;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.integration.Thermodynamics;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.StepResults;
import org.latdiff.workflow.internal.results.TextTable;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * log Z and its derivatives at some values of one coupling, and the forms in which they are given.
 *
 * @param theories that at each point
 * @param method how they were found, in a phrase
 */
public record FreeEnergyCurve(
    String coupling, List<Theory> theories, List<Thermodynamics> points, String method) {
  /** The names of its quantities. */
  public static final String LOG_Z = "log_z";

  public static final String SLOPE = "slope";
  public static final String CURVATURE = "curvature";
  private static final List<String> QUANTITIES = List.of(LOG_Z, SLOPE, CURVATURE);

  /** The service by which the report, which lies outside the core, draws one. */
  public interface Plotter {
    /** Why it cannot draw on this machine, if it cannot. */
    Optional<String> obstacle();

    /** Writes a file whose name ends in .svg or .pdf. */
    void draw(FreeEnergyCurve curve, List<Warning> warnings, Path file);
  }

  /** The values of the coupling. */
  public double[] values() {
    return theories.stream()
        .mapToDouble(theory -> Theories.coupling(theory.couplings(), coupling))
        .toArray();
  }

  /** One quantity at each point. */
  public List<Fluctuating> column(String quantity) {
    return points.stream()
        .map(
            point ->
                switch (quantity) {
                  case LOG_Z -> point.logZ();
                  case SLOPE -> point.slope();
                  default -> point.curvature();
                })
        .toList();
  }

  /** The theory with the couplings that stay fixed. */
  public String title() {
    return Theories.describe(theories.get(0))
        .replace(", " + coupling + " = " + Text.number(values()[0]), "");
  }

  private String name(int point) {
    return coupling + "-" + Text.number(values()[point]);
  }

  /** A doubt if log Z is known exactly at some points, and this is far from it. */
  Optional<Warning> disagreement() {
    Map<String, Estimate> found = new LinkedHashMap<>();
    Map<String, Estimate> exact = new HashMap<>();
    for (int i = 0; i < points.size(); i++) {
      String name = "log Z at " + Text.number(values()[i]);
      found.put(name, points.get(i).logZ().estimate());
      // The error stands for the quadrature behind the exact values.
      theories.get(i).exactLogZ().ifPresent(logZ -> exact.put(name, Estimate.of(logZ, 1e-5)));
    }
    return Comparison.disagreement("the curve", found, "the exact solution", exact);
  }

  /** Whether log Z is known exactly at every point. */
  public boolean isSolved() {
    return theories.stream().allMatch(theory -> theory.exactLogZ().isPresent());
  }

  Results results(List<Warning> warnings, Verdict verdict, UnaryOperator<String> wording) {
    Map<String, Estimate> estimates = new LinkedHashMap<>();
    ObjectNode root =
        Json.object()
            .put("theory", theories.get(0).name())
            .put("coupling", coupling)
            .put("method", method);
    root.set("lattice", Json.tree(theories.get(0).lattice().extents()));
    ArrayNode list = root.putArray("points");
    for (int i = 0; i < points.size(); i++) {
      ObjectNode point = list.addObject().set("couplings", Json.tree(theories.get(i).couplings()));
      for (String quantity : QUANTITIES) {
        Estimate estimate = column(quantity).get(i).estimate();
        estimates.put(name(i) + "/" + quantity, estimate);
        point.set(quantity, ResultsJson.valueAndError(estimate));
      }
      theories.get(i).exactLogZ().ifPresent(logZ -> point.put("exact_log_z", logZ));
    }
    ObjectNode covariances = root.putObject("covariance");
    for (String quantity : QUANTITIES) {
      ArrayNode rows = covariances.putArray(quantity);
      for (Fluctuating one : column(quantity)) {
        ResultsJson.addAll(rows.addArray(), column(quantity).stream().mapToDouble(one::covariance));
      }
    }
    ResultsJson.put(root, warnings, wording);
    root.set("verdict", ResultsJson.tree(verdict));
    return StepResults.of(estimates, warnings, text() + ResultsText.of(verdict), Json.pretty(root));
  }

  private String text() {
    TextTable<Integer> table =
        new TextTable<>(IntStream.range(0, points.size()).boxed().toList())
            .column(coupling, i -> Text.number(values()[i]))
            .column("log Z", i -> points.get(i).logZ().estimate());
    if (isSolved()) {
      table.column("exact", i -> Text.format("%.6f", theories.get(i).exactLogZ().orElseThrow()));
    }
    table
        .column(SLOPE, i -> points.get(i).slope().estimate())
        .column(CURVATURE, i -> points.get(i).curvature().estimate());
    return title() + ": " + method + "\n\n" + table + "\n";
  }

  /** The last columns hold the covariance of log Z with that at each point. */
  String csv() {
    List<String> headings = new ArrayList<>(theories.get(0).couplings().keySet());
    headings.addAll(QUANTITIES);
    IntStream.range(0, points.size()).forEach(i -> headings.add("covariance with " + name(i)));
    Table table = new Table("free-energy", "", headings.toArray(String[]::new));
    for (int i = 0; i < points.size(); i++) {
      List<Object> cells = new ArrayList<>(theories.get(i).couplings().values());
      for (String quantity : QUANTITIES) {
        cells.add(column(quantity).get(i).estimate());
      }
      for (Fluctuating other : column(LOG_Z)) {
        cells.add(points.get(i).logZ().covariance(other));
      }
      table.add(cells.toArray());
    }
    return table.csv(Map.of());
  }
}
