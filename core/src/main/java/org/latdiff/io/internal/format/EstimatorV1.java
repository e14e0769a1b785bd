package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import org.latdiff.io.internal.files.Json;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.Theory;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.TrainedHeads;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The description of an estimator, as format 1 has it. The names and the order of components are
 * fixed.
 */
public final class EstimatorV1 {
  private static final String FORMAT = "latdiff estimator";

  /** An optional entry of format 2, for a field with a large mean or unequal axes. */
  private static final String ASYMMETRY = "asymmetry";

  private record Asymmetry(double centre, List<Double> stretches) {
    static final Asymmetry NONE = new Asymmetry(0, List.of());
  }

  private record Heads(int width, int depth, double spread, double reach) {}

  private record History(int updates, List<Point> curve) {}

  private record Point(int update, double varianceLeft) {}

  private EstimatorV1() {}

  /** All but its weights. */
  public static ObjectNode tree(TrainedHeads heads) {
    HeadShape shape = heads.shape();
    Asymmetry asymmetry = new Asymmetry(shape.centre(), shape.stretches());
    boolean usual = asymmetry.equals(Asymmetry.NONE);
    ObjectNode tree = Envelope.of(FORMAT, usual ? 1 : 2, heads.theory());
    return (usual ? tree : tree.set(ASYMMETRY, Json.tree(asymmetry)))
        .set(
            "network",
            Json.tree(new Heads(shape.width(), shape.depth(), shape.spread(), shape.reach())))
        .set(
            "training",
            Json.tree(
                new History(
                    heads.updates(),
                    heads.curve().stream()
                        .map(each -> new Point(each.update(), each.loss()))
                        .toList())));
  }

  /** Reads an estimator, whose weights are asked for by their layout, or refuses the file. */
  public static TrainedHeads read(JsonNode tree, Function<Parameters, float[]> weights, Path file) {
    Theory theory = Envelope.open(tree, FORMAT, 2, file);
    Heads network = Json.convert(tree.path("network"), Heads.class, file);
    History history = Json.convert(tree.path("training"), History.class, file);
    Asymmetry asymmetry =
        tree.has(ASYMMETRY)
            ? Json.convert(tree.path(ASYMMETRY), Asymmetry.class, file)
            : Asymmetry.NONE;
    HeadShape shape =
        new HeadShape(
            network.width(),
            network.depth(),
            network.spread(),
            network.reach(),
            asymmetry.centre(),
            asymmetry.stretches());
    return new TrainedHeads(
        theory,
        shape,
        weights.apply(Bases.layout(theory, shape)),
        history.updates(),
        history.curve().stream()
            .map(each -> new LossCurve.Point(each.update(), each.varianceLeft()))
            .toList());
  }
}
