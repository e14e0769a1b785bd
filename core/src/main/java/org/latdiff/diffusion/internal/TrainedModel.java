package org.latdiff.diffusion.internal;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.descent.Terms;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.score.Architecture;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/**
 * Noise processes, a network and its weights, which never change. An ordinary model has one process
 * and one set of weights. One for a range has {@link Terms}, and is an ordinary model {@link #at}
 * each of its points.
 *
 * @param weights as {@link #layout} says, once for each term
 */
@SuppressWarnings("ArrayRecordComponent")
public record TrainedModel(
    NoiseFamily noises, Architecture architecture, float[] weights, TrainingRecord training)
    implements Model {
  /** An ordinary model. */
  public TrainedModel(
      NoiseProcess process, Architecture architecture, float[] weights, TrainingRecord training) {
    this(NoiseFamily.of(process), architecture, weights, training);
  }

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

  /** Its process; for a range, that at one point. */
  public NoiseProcess process() {
    return noises.home();
  }

  /** What it covers. */
  public Span span() {
    return noises.span();
  }

  /** Its theory in words, with any range. */
  public String describe() {
    return span().describe(theory());
  }

  /** Whether it is a model of this theory at these couplings, on some lattice of this dimension. */
  public boolean covers(Theory other) {
    return other.couplings().keySet().equals(theory().couplings().keySet())
        && other.couplings().entrySet().stream()
            .allMatch(own -> admits(own.getKey(), own.getValue()))
        && Theories.differOnlyInPoint(theory(), other);
  }

  private boolean admits(String name, double value) {
    return span().axes().stream()
        .filter(axis -> axis.name().equals(name))
        .findAny()
        .map(axis -> axis.contains(value))
        .orElse(value == Theories.coupling(theory().couplings(), name));
  }

  /** Its theory with these values for the couplings that vary, or a refusal. */
  public Theory theoryAt(Map<String, Double> values) {
    Map<String, Double> all = new LinkedHashMap<>(theory().couplings());
    all.putAll(values);
    Theories.checkCouplings(theory(), all);
    values.forEach(
        (name, value) -> {
          if (!admits(name, value)) {
            throw new BadInputException(
                Text.format(
                    "%s = %s is outside the model's range, as it is of %s; give `at` within that,"
                        + " or train a model on ensembles that enclose it",
                    name, Text.number(value), describe()));
          }
        });
    for (Span.Axis axis : span().axes()) {
      if (!values.containsKey(axis.name())) {
        throw new BadInputException(
            Text.format(
                "the model covers a range, %s; say where in it, as in `at` %s=%s",
                describe(), axis.name(), Text.number(axis.high())));
      }
    }
    return span().axes().isEmpty() ? theory() : theory().with(theory().lattice(), all);
  }

  @Override
  public TrainedModel at(Theory theory) {
    if (!covers(theory)) {
      throw new BadInputException(
          Text.format(
              "the model is of %s, and does not cover %s; stay within its range, or train another",
              describe(), Theories.describe(theory)));
    }
    return ordinary(theory);
  }

  /** The ordinary model that is nearest to a theory, which is itself unless it is for a range. */
  public TrainedModel ordinary(Theory theory) {
    if (span().isPoint()) {
      return this;
    }
    return new TrainedModel(
        noises.at(theory).on(theory.on(span().nearest(theory.lattice()))),
        architecture,
        Terms.blend(span().basis(theory), weights),
        training);
  }

  /** An ordinary model that has this lattice as its own. */
  public TrainedModel on(Lattice lattice) {
    architecture.checkRunsOn(theory().lattice(), lattice);
    return new TrainedModel(process().on(move(theory(), lattice)), architecture, weights, training);
  }

  /** The matrices of its network. */
  public Parameters layout() {
    return architecture.layout(process().chart().view(), theory().lattice());
  }

  /** One thread's copy of an ordinary model's network, ready to sample this lattice. */
  public ScoreNetwork network(Lattice lattice) {
    if (!span().isPoint()) {
      throw new IllegalStateException("a range has a network only at one of its points");
    }
    Parameters parameters = new Parameters(false);
    ScoreNetwork network =
        architecture.build(process().chart().view(), lattice, process().scale(), parameters);
    parameters.load(weights);
    return network;
  }

  @Override
  public Map<String, List<Double>> range() {
    Map<String, List<Double>> limits = new LinkedHashMap<>();
    span().axes().forEach(axis -> limits.put(axis.name(), List.of(axis.low(), axis.high())));
    return Collections.unmodifiableMap(limits);
  }

  @Override
  public Theory theory() {
    return noises.theory();
  }

  @Override
  public int parameterCount() {
    return weights.length;
  }
}
