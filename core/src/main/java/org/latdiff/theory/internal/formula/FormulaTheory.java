package org.latdiff.theory.internal.formula;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.formula.internal.Node;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.theory.internal.local.LocalAction;
import org.latdiff.theory.internal.local.LocalUpdates;
import org.latdiff.theory.internal.sites.ScalarObservables;
import org.latdiff.theory.internal.spins.SpinObservables;
import org.latdiff.theory.internal.symmetry.Symmetries;
import org.latdiff.theory.internal.update.LaneUpdate;

/** The theory that a {@link Definition} gives on a lattice. It is its own plugin. */
public final class FormulaTheory implements Theory, TheoryPlugin, Registry.Carried {
  /** A measurement that the user wrote. */
  private interface Typed extends Measurement {}

  private final Definition definition;
  private final Formulas formulas;
  private final Lattice lattice;
  private final FieldSpace space;
  private final LatticeSum action;
  private final List<Observable> own;

  /** The largest that a value of the field is likely to be. */
  private final double size;

  /** Fitted when a chain first asks for them. */
  private Optional<LocalUpdates> updates = Optional.empty();

  private boolean isFitted;

  private FormulaTheory(Definition definition, Formulas formulas, Lattice lattice) {
    formulas.check(lattice);
    this.size = Soundness.check(definition, formulas, lattice);
    this.definition = definition;
    this.formulas = formulas;
    this.lattice = lattice;
    this.space = Spaces.of(definition.field().geometry(), lattice, definition.components());
    this.action = density(formulas.action());
    this.own =
        formulas.observables().entrySet().stream()
            .map(entry -> Observable.mean(entry.getKey(), mean(density(entry.getValue()))))
            .toList();
  }

  /** The theory, or a refusal of its formulas, its lattice or its couplings. */
  public static FormulaTheory of(Definition definition, Lattice lattice) {
    return new FormulaTheory(definition, new Formulas(definition), lattice);
  }

  /** The same on some lattice that suits its offsets. */
  public static FormulaTheory anyOf(Definition definition) {
    Formulas formulas = new Formulas(definition);
    int[] extents = IntStream.range(0, formulas.usualAxes()).map(axis -> 4).toArray();
    return new FormulaTheory(definition, formulas, Lattice.of(extents));
  }

  /** Refuses a definition whose formulas have a typing error. */
  public static Definition parsed(Definition definition) {
    return new Formulas(definition).definition();
  }

  /** That of a theory, with its present couplings, if it has one. */
  public static Optional<Definition> definitionOf(Theory theory) {
    return theory instanceof FormulaTheory typed ? Optional.of(typed.definition) : Optional.empty();
  }

  private LatticeSum density(Node formula) {
    return new LatticeSum(formula, definition.couplings(), lattice, definition.components());
  }

  /** An observable need not be periodic, so it is given angles within one turn. */
  private Typed mean(LatticeSum density) {
    return (theory, field) -> {
      double[] values = field.clone();
      if (geometry().isCircle()) {
        space.normalise(values);
      }
      return density.total(values) / lattice.volume();
    };
  }

  @Override
  public double action(double[] field) {
    return action.total(field);
  }

  @Override
  public void force(double[] field, double[] out) {
    action.force(field, out);
    // A constant start may lie on a kink such as that of √(d·d). Any slope there leaves HMC exact.
    for (int i = 0; i < out.length; i++) {
      out[i] = Double.isFinite(out[i]) ? out[i] : 0;
    }
    if (space instanceof VectorSites.Unit sphere) {
      sphere.project(field, out);
    }
  }

  @Override
  public String name() {
    return definition.name();
  }

  @Override
  public Lattice lattice() {
    return lattice;
  }

  @Override
  public Map<String, Double> couplings() {
    return definition.couplings();
  }

  @Override
  public Geometry geometry() {
    return definition.field().geometry();
  }

  @Override
  public int components() {
    return definition.components();
  }

  @Override
  public Set<Symmetry> symmetries() {
    return Symmetries.of(this).named();
  }

  @Override
  public synchronized Optional<LaneUpdate> lanes(Theory theory) {
    if (!isFitted) {
      updates =
          LocalAction.of(action.root(), space)
              .flatMap(local -> LocalUpdates.of(local, action::total, size));
      isFitted = true;
    }
    return updates.map(LocalUpdates::lanes);
  }

  @Override
  public boolean hasEveryMoment(Measurement measurement) {
    return !(measurement instanceof Typed);
  }

  private boolean isReal() {
    return definition.field() == Definition.Field.REAL;
  }

  /** One of its own takes the place of a standard one of the same name. */
  @Override
  public List<Observable> observables() {
    List<Observable> standard =
        isReal()
            ? ScalarObservables.observables(lattice)
            : SpinObservables.of(space, symmetries()).observables();
    return Stream.concat(
            standard.stream().filter(each -> !definition.observables().containsKey(each.name())),
            own.stream())
        .toList();
  }

  @Override
  public List<Correlator> correlators() {
    return isReal()
        ? ScalarObservables.correlators(lattice)
        : SpinObservables.of(space, symmetries()).correlators();
  }

  /** A coupling that is not given keeps its value. */
  @Override
  public FormulaTheory with(Lattice other, Map<String, Double> values) {
    Definition changed = definition.with(values);
    return other.equals(lattice) && changed.equals(definition)
        ? this
        : new FormulaTheory(changed, formulas, other);
  }

  @Override
  public Theory example() {
    return this;
  }

  @Override
  public Converted convert(String convention, Lattice other, Map<String, Double> values) {
    if (!convention.equals(OWN_CONVENTION)) {
      throw new BadInputException(
          name() + " is a formula; leave `convention` out, and write the action in your own");
    }
    return new Converted(with(other, values), 1);
  }

  /**
   * Neither a length that is lost in its noise nor a constant is a reason to run a chain longer.
   */
  @Override
  public List<Observable> monitored(Theory theory) {
    return theory.observables().stream()
        .filter(each -> !each.name().equals(SpinObservables.CORRELATION_LENGTH))
        .filter(each -> !isConstant(each.measurements().get(0), theory))
        .toList();
  }

  private static boolean isConstant(Measurement measurement, Theory theory) {
    double one = measurement.of(theory, Spaces.probe(theory, 0));
    return Math.abs(measurement.of(theory, Spaces.probe(theory, 1)) - one)
        <= 1e-12 * (1 + Math.abs(one));
  }

  @Override
  public String toString() {
    return Theories.describe(this);
  }
}
