package org.latdiff.ensemble.internal;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.external.ExternalTheory;

/**
 * An ensemble with values that another program computed on its fields: their action, observables,
 * or both.
 */
public final class AnnotatedEnsemble extends EnsembleView {
  /**
   * A measurement that is looked up by the number of its field, and has no value on a field alone.
   */
  public record Given(IntToDoubleFunction values) implements Measurement {
    @Override
    public double of(Theory theory, double[] field) {
      throw new IllegalStateException("a given value belongs to the number of a field");
    }
  }

  private final Optional<IntToDoubleFunction> action;
  private final List<Observable> observables;
  private final List<Correlator> correlators;

  /**
   * With a given action, the ensemble stands for the theory that has it, whatever it was made for.
   */
  public AnnotatedEnsemble(
      StoredEnsemble source,
      Optional<IntToDoubleFunction> action,
      List<Observable> observables,
      List<Correlator> correlators) {
    super(source, action.isPresent() ? ExternalTheory.like(source.theory()) : source.theory());
    if (action.isPresent() && !source.isWeighted() && source.description().hasAction()) {
      throw new BadInputException(
          "these fields have no log q, so they cannot be carried to another action; leave out"
              + " `action`, or give `at` for other couplings");
    }
    this.action = action;
    this.observables = observables;
    this.correlators = correlators;
    List<String> names =
        Theories.flattened(observables(), correlators()).stream().map(Observable::name).toList();
    if (Set.copyOf(names).size() < names.size()) {
      throw new BadInputException(
          "an observable of yours has the name of one that latdiff measures here; rename it");
    }
  }

  @Override
  public List<Observable> observables() {
    boolean known = action.isPresent() || description().hasAction();
    return Stream.concat(
            known ? super.observables().stream() : Stream.empty(), observables.stream())
        .toList();
  }

  @Override
  public List<Correlator> correlators() {
    return Stream.concat(super.correlators().stream(), correlators.stream()).toList();
  }

  @Override
  public OptionalDouble storedAction(int index) {
    return action
        .map(given -> OptionalDouble.of(given.applyAsDouble(index)))
        .orElseGet(() -> source.storedAction(index));
  }

  @Override
  public Optional<Theory> madeFor() {
    return source.madeFor();
  }

  @Override
  public boolean hasWeights() {
    return source.hasWeights();
  }

  @Override
  protected double actionAsMade(int index) {
    return source.actionAsMade(index);
  }
}
