package org.latdiff.theory;

import java.util.List;
import java.util.function.ToDoubleBiFunction;

/** A named function of the expectation values of some measurements. */
public final class Observable {
  /** ⟨S⟩ / V, for any theory. */
  public static final Observable ACTION_DENSITY =
      mean("action_density", (theory, field) -> theory.action(field) / theory.lattice().volume());

  private final String name;
  private final List<Measurement> measurements;
  private final ToDoubleBiFunction<Theory, double[]> formula;

  private Observable(
      String name, List<Measurement> measurements, ToDoubleBiFunction<Theory, double[]> formula) {
    this.name = name;
    this.measurements = List.copyOf(measurements);
    this.formula = formula;
  }

  /** The expectation value of one measurement. */
  public static Observable mean(String name, Measurement measurement) {
    return new Observable(name, List.of(measurement), (theory, means) -> means[0]);
  }

  /**
   * A smooth function of several expectation values, which the formula receives in the order of the
   * measurements. Errors pass through it with their correlations.
   */
  public static Observable derived(
      String name, List<Measurement> measurements, ToDoubleBiFunction<Theory, double[]> formula) {
    return new Observable(name, measurements, formula);
  }

  /** The name in tables and JSON. */
  public String name() {
    return name;
  }

  /** The measurements whose means it depends on. */
  public List<Measurement> measurements() {
    return measurements;
  }

  /** Its value, given those means. */
  public double value(Theory theory, double[] means) {
    return formula.applyAsDouble(theory, means);
  }

  @Override
  public String toString() {
    return name;
  }
}
