package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The entries of format 2 for a model of a real field that lacks some symmetry of φ⁴. Each is
 * optional, and their names are fixed.
 */
final class AsymmetryV2 {
  private static final String CENTRE = "centre";
  private static final String SHIFTED = "shifted";
  private static final String NEIGHBOURHOOD = "neighbourhood";

  private record Around(List<List<List<Integer>>> shells, List<Double> speeds) {}

  private AsymmetryV2() {}

  /** Adds those that a model needs to its description. */
  static void write(TrainedModel model, ObjectNode tree) {
    if (model.process().chart() instanceof Chart.Centred chart) {
      part(tree, "process").put(CENTRE, chart.centre());
    }
    if (model.architecture() instanceof LocalArchitecture local) {
      if (local.parity() == LocalArchitecture.Parity.SHIFTED_LAYERS) {
        part(tree, "network").put(SHIFTED, true);
      }
      local
          .neighbourhood()
          .map(own -> Json.tree(new Around(own.shells(), own.speeds())))
          .ifPresent(around -> part(tree, "network").set(NEIGHBOURHOOD, around));
    }
  }

  private static ObjectNode part(ObjectNode tree, String name) {
    return tree.put("format_version", 2).path(name).asObject();
  }

  /** The variables of a model that would otherwise have these. */
  static Chart chart(JsonNode process, Chart usual, Path file) {
    if (!process.has(CENTRE)) {
      return usual;
    }
    if (usual.view() != StandardView.VALUES || !process.path(CENTRE).isNumber()) {
      throw Disk.damaged(file, "its noise process does not suit its theory");
    }
    return new Chart.Centred(usual.theory(), process.path(CENTRE).asDouble());
  }

  /** The same for its network. */
  static LocalArchitecture network(JsonNode tree, LocalArchitecture usual, Chart chart, Path file) {
    if (!tree.has(SHIFTED) && !tree.has(NEIGHBOURHOOD)) {
      return usual;
    }
    int dimension = chart.theory().lattice().dimension();
    Neighbourhood around =
        Optional.ofNullable(tree.get(NEIGHBOURHOOD))
            .map(node -> Json.convert(node, Around.class, file))
            .map(own -> new Neighbourhood(own.shells(), own.speeds()))
            .orElse(Neighbourhood.nearest(dimension));
    if (chart.view() != StandardView.VALUES || around.speeds().size() != dimension) {
      throw Disk.damaged(file, "its network does not suit its theory");
    }
    return usual.fitting(tree.path(SHIFTED).asBoolean(false), around);
  }
}
