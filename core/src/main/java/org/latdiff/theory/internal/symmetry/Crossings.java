package org.latdiff.theory.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.latdiff.RandomStream;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Transformation;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Move;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

/**
 * The moves between sectors that latdiff finds for a theory that it does not ship. Each proposes a
 * map of the whole field, which Metropolis accepts unless it is known to be a symmetry. So a source
 * that breaks a symmetry a little leaves its move working.
 */
public final class Crossings {
  private static final String WELLS = "wells";
  private static final String ROTATION = "global-rotation";
  private static final String TWIST = "twist";
  private static final String EXCHANGE = "axis-exchange";

  /** The names of those that move the whole field, and so do nothing that local updates do. */
  public static final Set<String> NAMES = Set.of(WELLS, ROTATION, TWIST, EXCHANGE);

  /** Made half of the time, so that a map that is always accepted does not alternate. */
  private record Crossing(String name, BiConsumer<double[], RandomStream> move) implements Move {
    @Override
    public void apply(double[] field, RandomStream random) {
      if (random.sign() > 0) {
        move.accept(field, random);
      }
    }
  }

  private final Theory theory;
  private final FieldSpace space;

  private Crossings(Theory theory) {
    this.theory = theory;
    this.space = Spaces.of(theory);
  }

  /** Those that suit a theory, with clusters if it has a mirror for them. */
  public static List<Move> of(Theory theory) {
    return Symmetries.areSought(theory) ? new Crossings(theory).suiting() : List.of();
  }

  private List<Move> suiting() {
    List<Move> moves = new ArrayList<>();
    // A theory's own moves are mostly its clusters, which need no Metropolis step.
    if (theory.moves().isEmpty()) {
      Clusters.of(theory).ifPresent(moves::add);
    }
    if (!distinctWells(theory).isEmpty()) {
      Wells wells = Wells.of(theory);
      moves.add(new Crossing(WELLS, (field, random) -> jump(wells, field, random)));
    }
    if (space.globalRotation(Rng.of(0, ROTATION, 0)).isPresent()) {
      boolean free = theory.symmetries().contains(Symmetry.GLOBAL_ROTATION);
      moves.add(new Crossing(ROTATION, (field, random) -> rotate(free, field, random)));
    }
    Windings.of(theory)
        .ifPresent(
            windings ->
                moves.add(
                    new Crossing(
                        TWIST,
                        (field, random) ->
                            offer(windings.twisted(field, random), 0, field, random))));
    // Couplings that compete can order a field in stripes, which may lie along any axis.
    if (theory.symmetries().contains(Symmetry.AXIS_EXCHANGE)
        && !Neighbourhood.of(theory).isNearest()) {
      List<Transformation> exchanges =
          Spaces.generators(Symmetry.AXIS_EXCHANGE, theory, Rng.of(0, EXCHANGE, 0));
      if (!exchanges.isEmpty()) {
        moves.add(new Crossing(EXCHANGE, (field, random) -> exchange(exchanges, field, random)));
      }
    }
    return moves;
  }

  /** The wells that the sign flip does not join, if there are several, the likeliest first. */
  static List<Wells.Well> distinctWells(Theory theory) {
    Wells wells = Wells.of(theory);
    boolean flips = theory.symmetries().contains(Symmetry.SIGN_FLIP);
    List<Wells.Well> distinct =
        IntStream.range(0, wells.all().size())
            .filter(well -> !flips || wells.upToSign(well) == well)
            .mapToObj(wells.all()::get)
            .sorted(
                Comparator.comparingDouble(well -> well.action() - StrictMath.log(well.width())))
            .toList();
    return distinct.size() > 1 ? distinct : List.of();
  }

  /**
   * The ordered field from which the cold chain of this number starts. They take turns in the two
   * likeliest wells, so that chains which cannot leave a well disagree.
   */
  public static double[] coldStart(Theory theory, int number) {
    FieldSpace space = Spaces.of(theory);
    List<Wells.Well> wells = Symmetries.areSought(theory) ? distinctWells(theory) : List.of();
    return wells.isEmpty() ? space.cold() : Wells.uniform(space, wells.get(number % 2).place());
  }

  /**
   * How many of the updates that warm a chain up must pass without these moves. A field that has no
   * fluctuations yet would jump to the well of least action, which need not have the most weight,
   * and might never come back.
   */
  public static int settling(List<Move> moves, int warmUp) {
    return moves.stream().map(Move::name).anyMatch(WELLS::equals) ? warmUp / 2 : 0;
  }

  /**
   * Carries the field's fluctuations to another well, mirrored or not, and scaled to its width or
   * not. The same choice from there leads back.
   */
  private void jump(Wells wells, double[] field, RandomStream random) {
    int count = wells.all().size();
    if (random.below(4) == 0) {
      // Fluctuations shift the wells, and with a weak source the sign flip still maps them exactly.
      offer(Symmetries.mapped(field, -1, 0), 0, field, random);
      return;
    }
    int here = wells.nearest(field);
    int there = (here + 1 + random.below(count - 1)) % count;
    Wells.Well from = wells.all().get(here);
    Wells.Well to = wells.all().get(there);
    if (space instanceof VectorSites) {
      stretch(wells, from, there, field, random);
      return;
    }
    double ratio = to.width() / from.width();
    boolean scales = random.sign() > 0 && !space.isCompact() && ratio > 0.01 && ratio < 100;
    double factor = random.sign() * (scales ? ratio : 1);
    double[] image = Symmetries.mapped(field, factor, to.place() - factor * from.place());
    if (wells.nearest(image) == there) {
      offer(image, field.length * StrictMath.log(Math.abs(factor)), field, random);
    }
  }

  /** For vectors, only the length of their mean moves. The Jacobian is the ratio of two spheres. */
  private void stretch(
      Wells wells, Wells.Well from, int there, double[] field, RandomStream random) {
    double[] mean = wells.meanVector(field);
    double before = Wells.length(mean);
    double ratio =
        (wells.all().get(there).place() + random.sign() * (before - from.place())) / before;
    double[] image = new double[field.length];
    Arrays.setAll(image, i -> field[i] + (ratio - 1) * mean[i % mean.length]);
    if (ratio > 0 && wells.nearest(image) == there) {
      offer(image, (mean.length - 1) * StrictMath.log(ratio), field, random);
    }
  }

  /**
   * An angle is uniform, and vectors are reflected, so each proposal is as likely as its inverse.
   */
  private void rotate(boolean free, double[] field, RandomStream random) {
    double[] image =
        theory.geometry().isCircle()
            ? Symmetries.mapped(field, 1, 2 * Math.PI * random.uniform())
            : space
                .globalRotation(Rng.of(random.below(1 << 30), ROTATION, random.below(1 << 30)))
                .orElseThrow()
                .onField()
                .apply(field);
    if (free) {
      take(image, field);
    } else {
      offer(image, 0, field, random);
    }
  }

  private void exchange(List<Transformation> exchanges, double[] field, RandomStream random) {
    offer(exchanges.get(random.below(exchanges.size())).onField().apply(field), 0, field, random);
  }

  private void offer(double[] image, double logJacobian, double[] field, RandomStream random) {
    if (random.accepts(theory.action(field) - theory.action(image) + logJacobian)) {
      take(image, field);
    }
  }

  /** Angles would otherwise grow until single precision lost them. */
  private void take(double[] image, double[] field) {
    space.normalise(image);
    System.arraycopy(image, 0, field, 0, field.length);
  }
}
