package org.latdiff.theory.internal.sites;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.util.internal.Sums;

/** The standard observables of a real field. */
public final class ScalarObservables {
  private static final Measurement M = (theory, phi) -> Sums.mean(phi);
  private static final Measurement ABS_M = (theory, phi) -> Math.abs(Sums.mean(phi));
  private static final Measurement M2 = (theory, phi) -> square(Sums.mean(phi));
  private static final Measurement M4 = (theory, phi) -> square(square(Sums.mean(phi)));

  /** ⟨M⟩, where M is the mean of φ over the lattice. */
  public static final Observable MAGNETIZATION = Observable.mean("magnetization", M);

  /** ⟨|M|⟩. */
  public static final Observable ABS_MAGNETIZATION = Observable.mean("abs_magnetization", ABS_M);

  /** ⟨φ²⟩ at one site. */
  public static final Observable PHI2 =
      Observable.mean("phi2", (theory, phi) -> Sums.dot(phi, phi) / phi.length);

  /** χ = V (⟨M²⟩ − ⟨M⟩²). */
  public static final Observable SUSCEPTIBILITY =
      Observable.derived("susceptibility", List.of(M2, M), ScalarObservables::volumeTimesVariance);

  /** χ′ = V (⟨M²⟩ − ⟨|M|⟩²). */
  public static final Observable ABS_SUSCEPTIBILITY =
      Observable.derived(
          "abs_susceptibility", List.of(M2, ABS_M), ScalarObservables::volumeTimesVariance);

  /** The Binder cumulant, 1 − ⟨M⁴⟩ / 3⟨M²⟩². */
  public static final Observable BINDER =
      Observable.derived(
          "binder", List.of(M4, M2), (theory, means) -> 1 - means[0] / (3 * square(means[1])));

  /** The second-moment correlation length along time, in lattice spacings. */
  public static final Observable CORRELATION_LENGTH =
      Observable.derived(
          "correlation_length",
          List.of(M2, M, TimeSlices.LOWEST_MODE),
          (theory, means) ->
              TimeSlices.correlationLength(
                  theory.lattice(), means[0] - square(means[1]), means[2]));

  private ScalarObservables() {}

  /** The density of the action, and then the others. */
  public static List<Observable> observables(Lattice lattice) {
    List<Observable> all =
        new ArrayList<>(
            List.of(
                Observable.ACTION_DENSITY,
                MAGNETIZATION,
                ABS_MAGNETIZATION,
                PHI2,
                SUSCEPTIBILITY,
                ABS_SUSCEPTIBILITY,
                BINDER));
    if (TimeSlices.period(lattice) > 1) {
      all.add(CORRELATION_LENGTH);
    }
    return List.copyOf(all);
  }

  /** The connected correlator of time slices, and its effective mass. */
  public static List<Correlator> correlators(Lattice lattice) {
    int period = TimeSlices.period(lattice);
    if (!Ring.suits(period)) {
      return List.of();
    }
    Correlator phi =
        Ring.unfolded(
            "phi",
            period,
            t ->
                Observable.derived(
                    "",
                    List.of(TimeSlices.PRODUCTS.component(t), M),
                    (theory, means) -> means[0] - square(means[1])));
    return List.of(phi, phi.effectiveMass("effective_mass"));
  }

  private static double volumeTimesVariance(Theory theory, double[] means) {
    return theory.lattice().volume() * (means[0] - square(means[1]));
  }

  private static double square(double x) {
    return x * x;
  }
}
