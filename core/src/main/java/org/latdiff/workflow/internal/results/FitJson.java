package org.latdiff.workflow.internal.results;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.analysis.internal.fit.Goodness;
import org.latdiff.analysis.internal.fit.Point;
import org.latdiff.analysis.internal.fit.Shape;
import org.latdiff.analysis.internal.fit.SingleFit;
import org.latdiff.analysis.internal.spectrum.Confinement;
import org.latdiff.analysis.internal.spectrum.Scales;
import org.latdiff.io.internal.files.Json;
import org.latdiff.theory.internal.gauge.GaugeObservables;
import org.latdiff.util.internal.Text;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** What {@code fit --json} prints. Whatever does not apply, or is not finite, is null. */
public final class FitJson {
  private FitJson() {}

  /** The average, then the best fit with its data, then the fits that have any weight. */
  public static ObjectNode of(String name, CorrelatorFit fit, UnaryOperator<String> wording) {
    ObjectNode root = Json.object().put("correlator", name);
    root.set("mass", tree(fit.mass()));
    root.set("amplitude", tree(fit.amplitude()));
    Optional<SingleFit> best = fit.best();
    Optional<Goodness> goodness = best.map(SingleFit::goodness);
    ResultsJson.put(root, "chi2_per_dof", goodness.map(Goodness::perDegree).orElse(Double.NaN));
    ResultsJson.put(root, "chi2", goodness.map(Goodness::chi2).orElse(Double.NaN));
    root.put("dof", goodness.map(Goodness::freedom).orElse(null));
    ResultsJson.put(root, "expected_chi2", goodness.map(Goodness::expected).orElse(Double.NaN));
    ResultsJson.put(root, "p_value", goodness.map(Goodness::p).orElse(Double.NaN));
    root.put("correlated", best.map(SingleFit::isCorrelated).orElse(null));
    root.put("alternating", best.map(own -> own.ansatz().alternating()).orElse(null));
    put(root, fit.shape());
    root.set("range", best.map(FitJson::range).orElse(null));
    ArrayNode states = root.putArray("states");
    for (SingleFit.State state : best.map(SingleFit::states).orElse(List.of())) {
      ObjectNode entry = states.addObject().put("kind", Text.word(state.kind()));
      entry.set("mass", ResultsJson.valueAndError(state.mass()));
      entry.set("amplitude", ResultsJson.valueAndError(state.amplitude()));
    }
    List<Point> points = fit.points();
    root.set("times", Json.tree(points.stream().map(Point::time).toList()));
    ObjectNode data = root.putObject("data");
    ResultsJson.addAll(
        data.putArray("value"), points.stream().mapToDouble(point -> point.estimate().value()));
    ResultsJson.addAll(
        data.putArray("error"), points.stream().mapToDouble(point -> point.estimate().error()));
    ResultsJson.addAll(
        root.putArray("curve"),
        points.stream()
            .mapToDouble(point -> best.map(own -> own.curve(point.time())).orElse(Double.NaN)));
    ArrayNode fits = root.putArray("fits");
    fit.fits().stream().filter(each -> each.weight() >= 1e-3).forEach(each -> fits.add(tree(each)));
    ResultsJson.put(root, fit.checks(), wording);
    return root;
  }

  /** What a run adds to its estimates. Its own doubts hold for the fit too. */
  public static ObjectNode of(Scales scales, List<Warning> doubts, UnaryOperator<String> wording) {
    return of(scales.confinement())
        .set(
            "fit",
            scales
                .fit()
                .map(fit -> of(scales.correlator(), fit.after(doubts), wording))
                .orElse(null));
  }

  /** The entries that only gauge fields have. */
  public static ObjectNode of(Optional<Confinement> confinement) {
    ObjectNode root = Json.object();
    confinement.ifPresent(
        own -> {
          ObjectNode ratios = root.putObject("creutz_ratios");
          for (int a = 1; a <= own.ratios().size(); a++) {
            ratios.set(
                GaugeObservables.creutzName(a), ResultsJson.valueAndError(own.ratios().get(a - 1)));
          }
          root.set("string_tension", own.tension().map(ResultsJson::valueAndError).orElse(null));
        });
    return root;
  }

  private static void put(ObjectNode node, Shape shape) {
    node.put("boundary", Text.word(shape.boundary()));
    node.put("period", shape.period() > 0 ? Integer.valueOf(shape.period()) : null);
  }

  private static JsonNode range(SingleFit fit) {
    return Json.tree(List.of(fit.first(), fit.last()));
  }

  private static ObjectNode tree(CorrelatorFit.Parameter parameter) {
    ObjectNode node = ResultsJson.withTauInt(parameter.estimate());
    ResultsJson.put(node, "statistical", parameter.statistical());
    ResultsJson.put(node, "systematic", parameter.systematic());
    ResultsJson.addAll(
        node.putArray("gradient"), parameter.gradient().stream().mapToDouble(Double::doubleValue));
    return node;
  }

  private static ObjectNode tree(CorrelatorFit.Weighted each) {
    SingleFit fit = each.fit();
    ObjectNode node =
        Json.object().put("weight", each.weight()).put("states", fit.ansatz().states());
    node.set("range", range(fit));
    put(node, fit.ansatz().shape());
    node.set("mass", ResultsJson.valueAndError(fit.states().get(0).mass()));
    ResultsJson.put(node, "p_value", fit.goodness().p());
    return node;
  }
}
