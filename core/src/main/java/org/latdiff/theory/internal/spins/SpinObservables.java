package org.latdiff.theory.internal.spins;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.internal.Ring;
import org.latdiff.theory.internal.TimeSlices;

/**
 * The standard observables of vectors, unit vectors and angles on sites.
 *
 * @param isCentred whether a symmetry makes ⟨m⟩ vanish, so that it need not be subtracted
 */
public record SpinObservables(FieldSpace space, boolean isCentred) {
  /** ⟨n·n′⟩ between neighbours. */
  public static final Observable LINK = Observable.mean("link", SpinSums.LINK);

  /** ⟨|m|⟩. */
  public static final Observable ABS_MAGNETIZATION =
      Observable.mean("abs_magnetization", SpinSums.ABS_M);

  /** V ⟨m·m⟩. */
  public static final Observable SUSCEPTIBILITY =
      Observable.derived(
          "susceptibility",
          List.of(SpinSums.M2),
          (theory, means) -> theory.lattice().volume() * means[0]);

  /** The name of the second-moment correlation length, which may be lost in its noise. */
  public static final String CORRELATION_LENGTH = "correlation_length";

  private static final Observable PHI2 = Observable.mean("phi2", SpinSums.SQUARE);

  private static final Observable ABS_SUSCEPTIBILITY =
      Observable.derived(
          "abs_susceptibility",
          List.of(SpinSums.M2, SpinSums.ABS_M),
          (theory, means) -> theory.lattice().volume() * (means[0] - means[1] * means[1]));

  private static final Observable BINDER =
      Observable.derived(
          "binder",
          List.of(SpinSums.M4, SpinSums.M2),
          (theory, means) -> 1 - means[0] / (3 * means[1] * means[1]));

  /** Those that these symmetries call for. */
  public static SpinObservables of(FieldSpace space, Set<Symmetry> symmetries) {
    return new SpinObservables(
        space,
        symmetries.contains(Symmetry.GLOBAL_ROTATION)
            || (space instanceof VectorSites && symmetries.contains(Symmetry.SIGN_FLIP)));
  }

  /** The density of the action, and then the others. */
  public List<Observable> observables() {
    Lattice lattice = space.lattice();
    List<Observable> all = new ArrayList<>(List.of(Observable.ACTION_DENSITY));
    if (lattice.dimension() > 0) {
      all.add(LINK);
    }
    if (!space.isCompact()) {
      all.add(PHI2);
    }
    // A single spin has |m| = 1.
    if (lattice.volume() > 1 || !space.isCompact()) {
      all.addAll(List.of(ABS_MAGNETIZATION, susceptibility(), ABS_SUSCEPTIBILITY, BINDER));
    }
    if (TimeSlices.period(lattice) > 1) {
      all.add(
          Observable.derived(
              CORRELATION_LENGTH,
              withMeans(SpinSums.M2, SpinSums.LOWEST_MODE),
              (theory, means) ->
                  TimeSlices.correlationLength(theory.lattice(), connected(means, 2), means[1])));
    }
    return List.copyOf(all);
  }

  private Observable susceptibility() {
    return isCentred
        ? SUSCEPTIBILITY
        : Observable.derived(
            SUSCEPTIBILITY.name(),
            withMeans(SpinSums.M2),
            (theory, means) -> theory.lattice().volume() * connected(means, 1));
  }

  /**
   * ⟨s(t₀)·s(t₀ + t)⟩ − ⟨m⟩·⟨m⟩, with s the mean over a time slice, and its effective mass. It is
   * called {@code spin}, or {@code phi} for vectors of any length.
   */
  public List<Correlator> correlators() {
    int period = TimeSlices.period(space.lattice());
    if (!Ring.suits(period)) {
      return List.of();
    }
    Correlator products =
        Ring.unfolded(
            space.isCompact() ? "spin" : "phi",
            period,
            t ->
                Observable.derived(
                    "",
                    withMeans(SpinSums.PRODUCTS.component(t)),
                    (theory, means) -> connected(means, 1)));
    return List.of(products, products.effectiveMass("effective_mass"));
  }

  private List<Measurement> withMeans(Measurement... first) {
    return Stream.concat(
            Stream.of(first),
            IntStream.range(0, isCentred ? 0 : Spins.components(space)).mapToObj(SpinSums::mean))
        .toList();
  }

  /** The first mean, less the squares of those from some index on. */
  private static double connected(double[] means, int from) {
    return means[0] - Arrays.stream(means, from, means.length).map(m -> m * m).sum();
  }
}
