package org.latdiff.diffusion.internal;

import java.util.List;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.diffusion.Model;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/**
 * A noise process, a network and its weights, which lie as {@link #layout} says and never change.
 */
@SuppressWarnings("ArrayRecordComponent")
public record TrainedModel(
    NoiseProcess process, Architecture architecture, float[] weights, TrainingRecord training)
    implements Model {
  /** The same object, seen from inside the library. */
  public static TrainedModel of(Model model) {
    if (model instanceof TrainedModel trained) {
      return trained;
    }
    throw new BadInputException("latdiff did not make this model; train or read one");
  }

  /** A model's theory on another lattice, or a refusal if no network can run on both. */
  public static Theory move(Theory theory, Lattice lattice) {
    Theory moved = theory.on(lattice);
    if (lattice.dimension() != theory.lattice().dimension()) {
      throw new BadInputException(
          Text.format(
              "the model is of %s and cannot run on %s; give a lattice with %d extents",
              Theories.describe(theory), lattice, theory.lattice().dimension()));
    }
    return moved;
  }

  /** The doubts from its training, which its draws inherit. */
  public List<Warning> doubts() {
    return training.warnings().stream().filter(Warning::isDoubt).toList();
  }

  /** Its matrices. */
  public Parameters layout() {
    return architecture.layout(process.chart().view(), theory().lattice());
  }

  /** One thread's copy of the network, ready to sample this lattice. */
  public ScoreNetwork network(Lattice lattice) {
    Parameters parameters = new Parameters(false);
    ScoreNetwork network =
        architecture.build(process.chart().view(), lattice, process.scale(), parameters);
    parameters.load(weights);
    return network;
  }

  @Override
  public Theory theory() {
    return process.chart().theory();
  }

  @Override
  public int parameterCount() {
    return weights.length;
  }
}
