package org.latdiff.diffusion.internal.training;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.range.Interpolation;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.network.internal.descent.Terms;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.CavityArchitecture;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import org.latdiff.theory.internal.symmetry.Symmetries;
import org.latdiff.util.internal.Text;

/**
 * Training that goes on from a model, which may be of other couplings, extents or a simpler theory.
 */
final class WarmStart {
  private static final int POLISHING_UPDATES = 100;
  private static final int MATCHING_UPDATES = 4000;
  private static final double GENTLE_RATE = 0.002;

  /** More than the highest degree of a polynomial. */
  private static final int NODES = 9;

  private WarmStart() {}

  /** Refuses a model from which this theory cannot go on. */
  static void check(TrainedModel start, Theory theory, Settings settings) {
    // A theory with fewer couplings, on the same fields, is a limit of this one.
    Set<String> couplings = theory.couplings().keySet();
    boolean isLimit =
        couplings.containsAll(start.theory().couplings().keySet())
            && start.theory().couplings().size() < couplings.size()
            && start.theory().geometry() == theory.geometry()
            && Registry.isBuiltIn(start.theory());
    if (!start.theory().name().equals(theory.name()) && !isLimit) {
      throw new BadInputException(
          Text.format(
              "the model is of %s and the ensemble of %s; start from a model of the same theory",
              start.theory().name(), theory.name()));
    }
    TrainedModel.move(start.theory(), theory.lattice());
    if (!Spaces.of(start.theory().on(theory.lattice())).equals(Spaces.of(theory))
        || !start
            .process()
            .chart()
            .view()
            .word()
            .equals(NoiseProcess.chart(start.process().noise(), theory).view().word())
        || (start.architecture() instanceof CavityArchitecture cavity && !cavity.suits(theory))) {
      throw new BadInputException(
          "the model and the ensemble differ in what their fields are made of, or in the symmetries"
              + " that its network builds in; start from a model of the same kind, or leave out"
              + " `from`");
    }
    if (start.architecture() instanceof LocalArchitecture local
        && Symmetries.areSought(theory)
        && theory.geometry() == Geometry.REAL_SITES
        && !suits(local, start.theory(), theory)) {
      throw new BadInputException(
          "the model's network builds in a symmetry that these couplings break, or does not see all"
              + " the sites that they couple; leave out `from`");
    }
    start.architecture().checkRunsOn(start.theory().lattice(), theory.lattice());
    start.architecture().checkTrainsOn(theory.lattice());
    if (Design.OF_MODEL.stream().anyMatch(settings::has)) {
      throw new BadInputException(
          "`from` keeps that model's network and noise; leave out the settings that choose them");
    }
  }

  /** Whether a network that was made for one theory can tell apart all that another does. */
  private static boolean suits(LocalArchitecture network, Theory madeFor, Theory theory) {
    Neighbourhood had = Neighbourhood.of(madeFor);
    boolean losesFlip =
        madeFor.symmetries().contains(Symmetry.SIGN_FLIP)
            && !theory.symmetries().contains(Symmetry.SIGN_FLIP);
    return !(network.odd() && losesFlip)
        && Neighbourhood.of(theory).shells().stream().allMatch(had::resolves);
  }

  /**
   * The network of a model. If that is of a simpler theory, it gains the inputs that this one
   * needs.
   */
  static Architecture architecture(TrainedModel start, Theory theory) {
    if (start.architecture() instanceof LocalArchitecture a
        && a.smearings().isEmpty()
        && !start.theory().name().equals(theory.name())) {
      FieldView view = NoiseProcess.chart(start.process().noise(), theory).view();
      return LocalArchitecture.of(
          view, theory.lattice(), a.odd(), a.width(), a.depth(), a.siteLayers());
    }
    return start.architecture();
  }

  /** Whether a model is for a range that holds the couplings of all these data. */
  private static boolean encloses(TrainedModel start, TrainingData data) {
    return !start.span().isPoint()
        && data.ensembles().stream().allMatch(own -> start.covers(own.theory()));
  }

  /**
   * Within its range a model needs little, and goes on as it ended. Score matching would undo any
   * polishing.
   */
  static void fill(Defaults all, TrainedModel start, TrainingData data) {
    if (!encloses(start, data)) {
      return;
    }
    TrainingRecord past = start.training();
    // Polishing that was undone, with no matching before it, left the weights of an earlier one.
    boolean polished = past.polish().filter(own -> own.isKept() || past.updates() == 0).isPresent();
    double share = all.fill(TrainingSettings.POLISH, polished ? 1.0 : 0.0);
    if (!all.settings().has(TrainingSettings.MINUTES) && (share == 0 || share == 1)) {
      all.fill(TrainingSettings.UPDATES, share == 1 ? POLISHING_UPDATES : MATCHING_UPDATES);
    }
    all.fill(TrainingSettings.LEARNING_RATE, GENTLE_RATE);
  }

  /** The scales of the data; or within a range, those to which its weights are tuned. */
  static NoiseFamily noises(TrainedModel start, TrainingData data) {
    // This also finds any damaged field.
    NoiseFamily measured = data.noises(start.process().noise(), start.process().strength());
    if (!encloses(start, data)) {
      return measured;
    }
    if (data.span().isPoint()) {
      return NoiseFamily.of(start.noises().at(data.home()));
    }
    List<double[]> old = atNodes(start.span(), data);
    Interpolation nodes = new Interpolation(data.span(), atNodes(data.span(), data));
    return data.family(
        start.process(),
        nodes.fit(k -> start.noises().spread(old.get(k))),
        nodes.fit(k -> start.noises().force(old.get(k))));
  }

  /** The terms that come closest to a model's weights, all over the span of some data. */
  static float[] weights(TrainedModel start, TrainingData data, Parameters layout) {
    Parameters narrower = start.layout();
    int size = data.span().terms() * layout.size();
    if (start.span().isPoint()) {
      return Arrays.copyOf(layout.widened(narrower, start.weights()), size);
    }
    List<double[]> old = atNodes(start.span(), data);
    Interpolation nodes = new Interpolation(data.span(), atNodes(data.span(), data));
    float[] terms = new float[size];
    for (int k = 0; k < old.size(); k++) {
      float[] there = layout.widened(narrower, Terms.blend(old.get(k), start.weights()));
      Terms.spread(1, nodes.shares(k), there, terms);
    }
    return terms;
  }

  /** The polynomials of any span, at the nodes of a grid over that of some data. */
  private static List<double[]> atNodes(Span span, TrainingData data) {
    return data.span().nodes(data.home().couplings(), NODES).stream()
        .flatMap(node -> data.span().lattices().stream().map(lattice -> span.basis(node, lattice)))
        .toList();
  }
}
