package org.latdiff.workflow.internal.curves;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.NoisyCurve;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Text;

/**
 * What a scan of one coupling over several lattices says of a critical point.
 *
 * @param setting the values of any other couplings that vary, or empty
 * @param cumulants the curve of each lattice, from the smallest; none if the theory has no such
 *     observable
 */
public record Scaling(String coupling, String setting, Curves cumulants, Curves susceptibilities) {
  /** One observable against the coupling, by the name of the lattice. */
  public record Curves(String observable, Map<String, NoisyCurve> byLattice) {}

  /** One figure that the curves give. */
  public record Finding(String quantity, String lattices, Estimate estimate) {}

  /** The estimates at one point of a scan. */
  record Point(Theory theory, Map<String, Estimate> estimates) {}

  /** The quantities of findings. */
  public static final String CROSSING = "crossing";

  public static final String PEAK = "peak";
  public static final String HEIGHT = "peak_height";

  /** Those along the coupling with the most values, if it has three and there are two lattices. */
  static List<Scaling> among(List<Point> points) {
    ToLongFunction<String> values =
        name ->
            points.stream().map(point -> point.theory().couplings().get(name)).distinct().count();
    Theory first = points.get(0).theory();
    Optional<String> along =
        first.couplings().keySet().stream()
            .max(Comparator.comparingLong(values))
            .filter(name -> values.applyAsLong(name) > 2);
    if (along.isEmpty()
        || points.stream().allMatch(point -> point.theory().lattice().equals(first.lattice()))) {
      return List.of();
    }
    String coupling = along.get();
    Function<Point, String> setting =
        point ->
            point.theory().couplings().entrySet().stream()
                .filter(
                    other ->
                        !other.getKey().equals(coupling) && values.applyAsLong(other.getKey()) > 1)
                .map(other -> other.getKey() + "-" + Text.number(other.getValue()))
                .collect(Collectors.joining("_"));
    TheoryPlugin plugin = Description.of(first).plugin();
    return points.stream()
        .collect(Collectors.groupingBy(setting, LinkedHashMap::new, Collectors.toList()))
        .entrySet()
        .stream()
        .map(
            group ->
                new Scaling(
                    coupling,
                    group.getKey(),
                    curves(group.getValue(), coupling, plugin.cumulant()),
                    curves(group.getValue(), coupling, plugin.susceptibility())))
        .filter(
            scaling ->
                !scaling.cumulants.byLattice().isEmpty()
                    || !scaling.susceptibilities.byLattice().isEmpty())
        .toList();
  }

  private static Curves curves(List<Point> points, String coupling, String observable) {
    Map<String, TreeMap<Double, Estimate>> sorted = new LinkedHashMap<>();
    for (Point point :
        points.stream()
            .sorted(Comparator.comparingInt(each -> each.theory().lattice().volume()))
            .toList()) {
      Estimate estimate = point.estimates().get(observable);
      if (estimate != null && estimate.error() > 0) {
        sorted
            .computeIfAbsent(point.theory().lattice().toString(), unused -> new TreeMap<>())
            .put(Theories.coupling(point.theory().couplings(), coupling), estimate);
      }
    }
    Map<String, NoisyCurve> curves = new LinkedHashMap<>();
    sorted.forEach(
        (lattice, values) ->
            curves.put(
                lattice,
                new NoisyCurve(
                    values.keySet().stream().mapToDouble(x -> x).toArray(),
                    List.copyOf(values.values()))));
    return new Curves(observable, curves);
  }

  /**
   * The crossing of each lattice with the next, and the peak of each. What the scan does not
   * enclose goes to the listener.
   */
  public List<Finding> findings(Consumer<Warning> missing) {
    List<Finding> found = new ArrayList<>();
    List<Map.Entry<String, NoisyCurve>> curves = List.copyOf(cumulants.byLattice().entrySet());
    for (int i = 1; i < curves.size(); i++) {
      String pair = curves.get(i - 1).getKey() + "-" + curves.get(i).getKey();
      curves
          .get(i)
          .getValue()
          .minus(curves.get(i - 1).getValue())
          .zero()
          .ifPresentOrElse(
              where -> found.add(new Finding(CROSSING, pair, where)),
              () ->
                  missing.accept(
                      note(
                          "no-crossing",
                          cumulants.observable() + " has no clear crossing for " + pair)));
    }
    susceptibilities
        .byLattice()
        .forEach(
            (lattice, curve) ->
                curve
                    .peak()
                    .ifPresentOrElse(
                        peak ->
                            found.addAll(
                                List.of(
                                    new Finding(PEAK, lattice, peak.position()),
                                    new Finding(HEIGHT, lattice, peak.height()))),
                        () ->
                            missing.accept(
                                note(
                                    "no-peak",
                                    susceptibilities.observable()
                                        + " has no clear peak on "
                                        + lattice))));
    return found;
  }

  private Warning note(String code, String text) {
    Warning note =
        Warning.note(
            code, text + "; scan values of " + coupling + " on both sides of it, or draw more");
    return setting.isEmpty() ? note : note.about(setting);
  }

  /** The name of a finding among a scan's estimates, such as {@code 8x8-16x16/crossing}. */
  String nameOf(Finding finding) {
    return (setting.isEmpty() ? "" : setting + "_") + finding.lattices() + "/" + finding.quantity();
  }

  /** The findings of several. */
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
      for (Finding finding : each.findings(unused -> {})) {
        table.add(
            finding.quantity(),
            (finding.quantity().equals(CROSSING) ? each.cumulants : each.susceptibilities)
                .observable(),
            (each.setting.isEmpty() ? "" : each.setting + "_") + finding.lattices(),
            finding.estimate());
      }
    }
    return table;
  }
}
