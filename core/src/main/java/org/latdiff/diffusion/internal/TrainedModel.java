package org.latdiff.diffusion.internal;

import org.latdiff.BadInputException;
import org.latdiff.diffusion.Model;
import org.latdiff.internal.network.layers.Parameters;
import org.latdiff.internal.network.score.Architecture;
import org.latdiff.internal.network.score.ScoreNetwork;
import org.latdiff.internal.util.Text;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;

/** A noise process, a network and its weights. */
public final class TrainedModel implements Model {
  private final Theory theory;
  private final NoiseProcess process;
  private final Architecture architecture;
  private final float[] weights;
  private final TrainingRecord training;

  /** Takes over the array of weights, which is laid out as {@link #layout} says. */
  public TrainedModel(
      Theory theory,
      NoiseProcess process,
      Architecture architecture,
      float[] weights,
      TrainingRecord training) {
    this.theory = theory;
    this.process = process;
    this.architecture = architecture;
    this.weights = weights;
    this.training = training;
  }

  /** The same object, seen from inside the library. */
  public static TrainedModel of(Model model) {
    if (model instanceof TrainedModel trained) {
      return trained;
    }
    throw new BadInputException("latdiff did not make this model; train or read one");
  }

  /** The matrices of a model with these parts. */
  public static Parameters layout(Theory theory, NoiseProcess process, Architecture architecture) {
    return architecture.layout(process.chart().view(), theory.lattice());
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
    return theory;
  }

  @Override
  public int parameterCount() {
    return weights.length;
  }

  /** The noise process. */
  public NoiseProcess process() {
    return process;
  }

  /** The shape of the network. */
  public Architecture architecture() {
    return architecture;
  }

  /** A copy of the weights. */
  public float[] weights() {
    return weights.clone();
  }

  /** How it was trained. */
  public TrainingRecord training() {
    return training;
  }
}
