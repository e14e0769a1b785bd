package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.Chart;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.CavityArchitecture;
import org.latdiff.network.internal.score.LinkView;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.network.internal.score.MlpArchitecture;
import org.latdiff.network.internal.score.SpinView;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.network.internal.score.StapleArchitecture;
import org.latdiff.network.internal.score.UNetArchitecture;
import org.latdiff.network.internal.spins.SpinKind;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.theory.Theory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * The description of a model, as format 1 has it. The names and the order of components are fixed.
 */
public final class ModelV1 {
  private static final String FORMAT = "latdiff model";
  private static final String ODD_LOCAL = "odd-local";
  private static final String DEEP_UNET = "deep-unet";
  private static final String POLISH = "polish";

  private record Forward(
      Noise noise, String domain, double strength, double spread, double stiffness) {}

  private record Local(
      String kind,
      int width,
      int depth,
      int siteLayers,
      boolean odd,
      List<Double> smearings,
      int harmonics) {}

  private record Levels(
      String kind, List<Integer> widths, boolean odd, boolean periodic, List<Double> frequencies) {}

  private record DeepLevels(
      String kind,
      List<Integer> widths,
      int depth,
      boolean loops,
      boolean odd,
      boolean periodic,
      List<Double> frequencies) {}

  private record Perceptron(
      String kind, int width, int depth, boolean odd, List<Double> frequencies) {}

  private record Staples(String kind, int depth, int channels, int width) {}

  /** Of format 2. */
  private record Cavity(
      String kind,
      SpinKind.Turns turns,
      boolean reflection,
      boolean exchange,
      List<Double> smearings,
      int depth,
      int channels,
      int width) {}

  /** An optional entry of the history. */
  private record Polished(
      int updates,
      long sitesSeen,
      int steps,
      List<Point> curve,
      double essBefore,
      double essAfter) {}

  private record History(
      long seed,
      int fields,
      int updates,
      int batch,
      double learningRate,
      long sitesSeen,
      List<Point> curve) {}

  private record Point(int update, double loss) {}

  private ModelV1() {}

  /** All but its weights. */
  public static ObjectNode tree(TrainedModel model) {
    NoiseProcess p = model.process();
    TrainingRecord t = model.training();
    List<Point> curve = written(t.curve());
    History history =
        new History(
            t.seed(), t.fields(), t.updates(), t.batch(), t.learningRate(), t.sitesSeen(), curve);
    ObjectNode tree =
        Envelope.of(
            FORMAT, model.architecture() instanceof CavityArchitecture ? 2 : 1, model.theory());
    tree.set(
        "process",
        Json.tree(
            new Forward(
                p.noise(), p.chart().view().word(), p.strength(), p.spread(), p.stiffness())));
    RangeV2.write(model.noises(), tree);
    tree.set("network", Json.tree(network(model.architecture())));
    AsymmetryV2.write(model, tree);
    ObjectNode training = Envelope.withWarnings(history, t.warnings()).asObject();
    t.polish()
        .ifPresent(
            own ->
                training.set(
                    POLISH,
                    Json.tree(
                        new Polished(
                            own.updates(),
                            own.sitesSeen(),
                            own.steps(),
                            written(own.curve()),
                            own.essBefore(),
                            own.essAfter()))));
    return tree.set("training", training);
  }

  private static List<Point> written(List<LossCurve.Point> curve) {
    return curve.stream().map(point -> new Point(point.update(), point.loss())).toList();
  }

  private static List<LossCurve.Point> working(List<Point> curve) {
    return curve.stream().map(point -> new LossCurve.Point(point.update(), point.loss())).toList();
  }

  private static Record network(Architecture architecture) {
    if (architecture instanceof LocalArchitecture a) {
      return new Local(
          a.parity() == LocalArchitecture.Parity.ODD_LAYERS ? ODD_LOCAL : "local",
          a.width(),
          a.depth(),
          a.siteLayers(),
          a.odd(),
          a.smearings(),
          a.harmonics());
    }
    if (architecture instanceof UNetArchitecture a) {
      return a.depth() == 0 && !a.loops()
          ? new Levels("unet", a.widths(), a.odd(), a.periodic(), a.frequencies())
          : new DeepLevels(
              DEEP_UNET, a.widths(), a.depth(), a.loops(), a.odd(), a.periodic(), a.frequencies());
    }
    if (architecture instanceof StapleArchitecture a) {
      return new Staples("staple", a.rounds(), a.channels(), a.width());
    }
    if (architecture instanceof CavityArchitecture a) {
      SpinKind spins = a.spins();
      return new Cavity(
          "cavity",
          spins.turns(),
          spins.reflection(),
          spins.exchange(),
          a.smearings(),
          a.rounds(),
          a.channels(),
          a.width());
    }
    MlpArchitecture a = (MlpArchitecture) architecture;
    return new Perceptron("mlp", a.width(), a.depth(), a.odd(), a.frequencies());
  }

  /** Reads a model, whose weights are asked for by their layout, or refuses the file. */
  public static TrainedModel read(JsonNode tree, Function<Parameters, float[]> weights, Path file) {
    Theory theory = Envelope.open(tree, FORMAT, 2, file);
    Forward p = Json.convert(tree.path("process"), Forward.class, file);
    Chart chart =
        AsymmetryV2.chart(tree.path("process"), NoiseProcess.chart(p.noise(), theory), file);
    if (!p.domain().equals(chart.view().word())) {
      throw Disk.damaged(file, "its noise process does not suit its theory");
    }
    Architecture architecture = network(tree.path("network"), chart, file);
    architecture.checkRunsOn(theory.lattice(), theory.lattice());
    History t = Json.convert(tree.path("training"), History.class, file);
    Optional<TrainingRecord.Polish> polish =
        Optional.ofNullable(tree.path("training").get(POLISH))
            .map(node -> Json.convert(node, Polished.class, file))
            .map(
                own ->
                    new TrainingRecord.Polish(
                        own.updates(),
                        own.sitesSeen(),
                        own.steps(),
                        working(own.curve()),
                        own.essBefore(),
                        own.essAfter()));
    NoiseFamily noises =
        RangeV2.read(
            tree,
            new NoiseProcess(p.noise(), chart, p.strength(), p.spread(), p.stiffness()),
            file);
    return new TrainedModel(
        noises,
        architecture,
        weights.apply(
            architecture.layout(chart.view(), theory.lattice()).repeated(noises.span().terms())),
        new TrainingRecord(
            t.seed(),
            t.fields(),
            t.updates(),
            t.batch(),
            t.learningRate(),
            t.sitesSeen(),
            working(t.curve()),
            polish,
            Envelope.warnings(tree.path("training"), file).stream().map(ModelV1::graded).toList()));
  }

  /** Of the two warnings that a model can hold as bare text, one is only a note. */
  private static Warning graded(Warning warning) {
    return warning.text().startsWith("the model was trained on only") && warning.isDoubt()
        ? Warning.note("few-fields", warning.text())
        : warning;
  }

  private static Architecture network(JsonNode tree, Chart chart, Path file) {
    if (chart.view() instanceof LinkView links) {
      Staples a = Json.convert(tree, Staples.class, file);
      return new StapleArchitecture(
          links.group(), chart.theory().lattice().dimension(), a.depth(), a.channels(), a.width());
    }
    if (chart.view() instanceof SpinView view) {
      Cavity a = Json.convert(tree, Cavity.class, file);
      return new CavityArchitecture(
          new SpinKind(view.components(), view.unit(), a.turns(), a.reflection(), a.exchange()),
          chart.theory().lattice().dimension(),
          a.smearings(),
          a.depth(),
          a.channels(),
          a.width());
    }
    switch (tree.path("kind").asString("")) {
      case "local", ODD_LOCAL -> {
        Local a = Json.convert(tree, Local.class, file);
        LocalArchitecture.Parity parity =
            a.kind().equals(ODD_LOCAL)
                ? LocalArchitecture.Parity.ODD_LAYERS
                : a.odd()
                    ? LocalArchitecture.Parity.ANTISYMMETRISED
                    : LocalArchitecture.Parity.NONE;
        LocalArchitecture usual =
            new LocalArchitecture(
                a.width(),
                a.depth(),
                a.siteLayers(),
                parity,
                a.smearings(),
                a.harmonics(),
                Optional.empty());
        return AsymmetryV2.network(tree, usual, chart, file);
      }
      case "unet" -> {
        Levels a = Json.convert(tree, Levels.class, file);
        return new UNetArchitecture(a.widths(), 0, false, a.odd(), a.periodic(), a.frequencies());
      }
      case DEEP_UNET -> {
        DeepLevels a = Json.convert(tree, DeepLevels.class, file);
        if (a.loops() && chart.view() != StandardView.CURL) {
          throw Disk.damaged(file, "its network does not suit its theory");
        }
        return new UNetArchitecture(
            a.widths(), a.depth(), a.loops(), a.odd(), a.periodic(), a.frequencies());
      }
      case "mlp" -> {
        Perceptron a = Json.convert(tree, Perceptron.class, file);
        return new MlpArchitecture(a.width(), a.depth(), a.odd(), a.frequencies());
      }
      default -> throw Disk.damaged(file, "'kind' is missing or wrong");
    }
  }
}
