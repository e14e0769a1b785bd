package org.latdiff.theory.internal.symmetry;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.RealSites;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.Transformation;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;

/**
 * The symmetries of an action at its couplings, as they are found on random fields.
 *
 * @param named those that a theory can claim
 * @param shift the least amount, short of a whole turn, that can be added to every value, if only
 *     some amounts can
 * @param mirror the c other than 0 for which φ → c − φ holds, if the sign flip does not
 */
public record Symmetries(Set<Symmetry> named, OptionalDouble shift, OptionalDouble mirror) {
  private static final int MOST_SECTORS = 24;

  private static final Map<Theory, Symmetries> KNOWN =
      Collections.synchronizedMap(new WeakHashMap<>());

  /** It never asks what the theory claims, so a theory may claim what this finds. */
  public static Symmetries of(Theory theory) {
    return KNOWN.computeIfAbsent(theory, Symmetries::find);
  }

  /** Whether latdiff has to find out about this theory's sectors and stencil, and can. */
  public static boolean areSought(Theory theory) {
    FieldSpace space = Spaces.of(theory);
    return !Registry.isBuiltIn(theory)
        && !(theory instanceof Registry.OutsideAction)
        && (space instanceof RealSites
            || space instanceof Torus.Sites
            || space instanceof VectorSites);
  }

  private static Symmetries find(Theory theory) {
    Set<Symmetry> named = EnumSet.noneOf(Symmetry.class);
    Trials trials = new Trials(theory);
    // Chains rely on these without any test, so they are tried on the lattice itself.
    for (Symmetry each : List.of(Symmetry.SIGN_FLIP, Symmetry.GLOBAL_ROTATION, Symmetry.GAUGE)) {
      List<Transformation> some =
          IntStream.range(0, each == Symmetry.SIGN_FLIP ? 1 : 3)
              .mapToObj(n -> generators(each, theory, n))
              .flatMap(List::stream)
              .toList();
      if (!some.isEmpty() && trials.hold(some)) {
        named.add(each);
      }
    }
    if (theory.lattice().dimension() > 0) {
      named.addAll(ofLattice(theory));
    }
    Wells wells = Wells.of(theory);
    return new Symmetries(
        Collections.unmodifiableSet(named),
        shifts(theory, wells)
            .filter(unused -> !named.contains(Symmetry.GLOBAL_ROTATION))
            .filter(amount -> trials.holds(field -> mapped(field, 1, amount)))
            .findFirst(),
        wells
            .mirrors()
            .filter(unused -> !named.contains(Symmetry.SIGN_FLIP))
            .filter(sum -> trials.holds(field -> mapped(field, -1, sum)))
            .findFirst());
  }

  /** They are tried on a cube too, since a lattice of unequal extents has no axes to exchange. */
  private static List<Symmetry> ofLattice(Theory theory) {
    Map<Theory, Trials> lattices = new LinkedHashMap<>();
    Theory small = Trials.small(theory);
    boolean exchanges = theory.lattice().dimension() > 1 && Trials.isCube(small);
    lattices.put(small, new Trials(small));
    if (theory.lattice().volume() <= 4096) {
      lattices.computeIfAbsent(theory, Trials::new);
    }
    return Stream.of(Symmetry.TRANSLATION, Symmetry.REFLECTION, Symmetry.AXIS_EXCHANGE)
        .filter(each -> each != Symmetry.AXIS_EXCHANGE || exchanges)
        .filter(
            each ->
                lattices.entrySet().stream()
                    .allMatch(on -> on.getValue().hold(generators(each, on.getKey(), 0))))
        .toList();
  }

  private static List<Transformation> generators(Symmetry symmetry, Theory theory, int number) {
    return Spaces.generators(symmetry, theory, Rng.of(0, "symmetries", number));
  }

  /** The candidates, the least first. */
  private static DoubleStream shifts(Theory theory, Wells wells) {
    return theory.geometry() == Geometry.ANGLE_SITES
        ? IntStream.range(0, MOST_SECTORS - 1).mapToDouble(n -> 2 * Math.PI / (MOST_SECTORS - n))
        : wells.distances();
  }

  /** factor · φ + offset at each site. */
  static double[] mapped(double[] field, double factor, double offset) {
    double[] image = new double[field.length];
    for (int i = 0; i < image.length; i++) {
      image[i] = factor * field[i] + offset;
    }
    return image;
  }

  /** What holds and what does not, in words, for a theory whose symmetries are sought. */
  public static Optional<String> describe(Theory theory) {
    return areSought(theory) ? Optional.of(of(theory).inWords(theory)) : Optional.empty();
  }

  private String inWords(Theory theory) {
    Map<Symmetry, String> words = new LinkedHashMap<>();
    words.put(Symmetry.SIGN_FLIP, "sign flip");
    if (!generators(Symmetry.GLOBAL_ROTATION, theory, 0).isEmpty()) {
      words.put(Symmetry.GLOBAL_ROTATION, "global rotations");
    }
    if (theory.lattice().dimension() > 0) {
      words.put(Symmetry.TRANSLATION, "translations");
      words.put(Symmetry.REFLECTION, "reflections");
    }
    if (theory.lattice().dimension() > 1) {
      words.put(Symmetry.AXIS_EXCHANGE, "axis exchange");
    }
    List<String> held = new ArrayList<>();
    List<String> broken = new ArrayList<>();
    words.forEach((each, word) -> (named.contains(each) ? held : broken).add(word));
    mirror.ifPresent(sum -> held.add(Text.format("phi -> %.6g - phi", sum)));
    shift.ifPresent(
        amount ->
            held.add(
                theory.geometry().isCircle()
                    ? "Z" + Math.round(2 * Math.PI / amount)
                    : Text.format("phi -> phi + %.6g", amount)));
    return (held.isEmpty() ? "none" : String.join(", ", held))
        + (broken.isEmpty() ? "" : "; broken: " + String.join(", ", broken));
  }
}
