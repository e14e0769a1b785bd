package org.latdiff.diffusion.internal.training;

import java.util.Set;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.LocalArchitecture;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Text;

/**
 * Training that goes on from a model, which may be of other couplings, extents or a simpler theory.
 */
final class WarmStart {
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
            .equals(NoiseProcess.chart(start.process().noise(), theory).view().word())) {
      throw new BadInputException(
          "the model and the ensemble differ in what their fields are made of, or in the symmetries"
              + " that its network builds in; start from a model of the same kind, or leave out"
              + " `from`");
    }
    start.architecture().checkRunsOn(start.theory().lattice(), theory.lattice());
    start.architecture().checkTrainsOn(theory.lattice());
    if (Design.OF_MODEL.stream().anyMatch(settings::has)) {
      throw new BadInputException(
          "`from` keeps that model's network and noise; leave out the settings that choose them");
    }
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
}
