package org.latdiff.theory.internal;

import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.update.ClusterUpdate;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Text;

/**
 * What the folder of a built-in theory tells the machinery, beyond {@link Theory} itself. The
 * defaults are what a user's theory gets.
 */
@FunctionalInterface
public interface TheoryPlugin extends BuiltIn {
  /** The name of the convention in which latdiff writes every action. */
  String OWN_CONVENTION = "latdiff";

  /** A theory in our convention, and the factor that takes a foreign field to its own. */
  record Converted(Theory theory, double fieldFactor) {}

  /** A named quantity, of which the first values are those at the sites. */
  @SuppressWarnings("ArrayRecordComponent")
  record Picture(String label, double[] values) {}

  /** A theory whose log Z is known. */
  record Solved(Theory theory, double logZ) {}

  /** Those of the theories that come with latdiff. */
  static List<TheoryPlugin> all() {
    return Registry.BUILT_IN.stream().map(TheoryPlugin.class::cast).toList();
  }

  /** What the help adds for this theory to its couplings, and to other settings, by their names. */
  default Map<String, String> help() {
    return Map.of();
  }

  /** Its settings files, which lie beside this class as {@code presets/NAME.toml}. */
  default List<String> presets() {
    return List.of();
  }

  /** A better update than HMC with the theory's force, if it has one. */
  default Optional<Update> update(Theory theory) {
    return Optional.empty();
  }

  /** Local updates of several chains at once, if it has them. The tuner tries them. */
  default Optional<LaneUpdate> lanes(Theory theory) {
    return Optional.empty();
  }

  /** Single clusters with their own estimators, if it has them. They are a rival in a race. */
  default Optional<ClusterUpdate> clusters(Theory theory) {
    return Optional.empty();
  }

  /** Whether its action costs so much that a draw keeps the value. */
  default boolean hasDearAction() {
    return false;
  }

  /** The same theory at other couplings, from which thermodynamic integration can set out. */
  default Optional<Solved> solvedNearby(Theory theory) {
    return Optional.empty();
  }

  /** Whether a measurement is known to have every moment, as those that latdiff defines do. */
  default boolean hasEveryMoment(Measurement measurement) {
    return Registry.isBuiltIn(example());
  }

  /** The observables by which chains are tuned. */
  default List<Observable> monitored(Theory theory) {
    return theory.observables();
  }

  /** The observables that an estimator is trained for, besides any correlator of a real field. */
  default List<Observable> improved(Theory theory) {
    return monitored(theory);
  }

  /** The name of the observable whose curves for different lattices cross at a critical point. */
  default String cumulant() {
    return "binder";
  }

  /** The name of the one that peaks near it. */
  default String susceptibility() {
    return "abs_susceptibility";
  }

  /** The sectors in which a chain can freeze, if any are known. */
  default Optional<Sectors> sectors(Theory theory) {
    boolean signed =
        !Spaces.of(theory).isCompact() && theory.symmetries().contains(Symmetry.SIGN_FLIP);
    return signed ? Optional.of(new Sectors.Signs()) : Optional.empty();
  }

  /** The theory that another program means by these couplings, or a refusal of its convention. */
  default Converted convert(String convention, Lattice lattice, Map<String, Double> couplings) {
    if (!convention.equals(OWN_CONVENTION)) {
      throw new BadInputException(
          example().name() + " is written in one convention only; leave `convention` out");
    }
    return new Converted(Theories.create(example().name(), lattice, couplings), 1);
  }

  /** One of its theories with the components that a user or a file gives, or a refusal. */
  default Theory withComponents(Theory theory, Optional<Integer> components) {
    if (components.isPresent() && !components.equals(Theories.components(theory))) {
      throw new BadInputException(
          Text.format(
              "%s has %s; leave out `components`",
              theory.name(),
              Theories.components(theory)
                  .map(n -> "vectors of " + n + " components")
                  .orElse("no vectors")));
    }
    return theory;
  }

  /** The usual reasons why foreign fields do not fit the action. */
  default String misfits() {
    return "units, swapped axes, or another action";
  }

  /** What is worth a histogram, the slowest first. Without fields, only its observables will do. */
  default List<Observable> plotted(Theory theory, boolean fieldsAtHand) {
    return theory.observables().stream()
        .filter(observable -> observable.measurements().size() == 1)
        .sorted(Comparator.comparing(Observable.ACTION_DENSITY::equals))
        .limit(2)
        .toList();
  }

  /** What a picture of a field shows. */
  default Picture picture(Theory theory, double[] field) {
    if (Spaces.of(theory) instanceof VectorSites vectors) {
      int n = vectors.components();
      boolean planar = n == 2 && vectors.isCompact();
      return new Picture(
          planar ? "angle" : "first component of " + vectors.valueName(),
          IntStream.range(0, theory.lattice().volume())
              .mapToDouble(
                  x -> planar ? StrictMath.atan2(field[2 * x + 1], field[2 * x]) : field[n * x])
              .toArray());
    }
    double[] values = field.clone();
    Spaces.of(theory).normalise(values);
    return new Picture(Spaces.of(theory).valueName(), values);
  }
}
