package org.latdiff.theory.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Random fields on which to try whether a map leaves an action as it is. The bar is the action's
 * own rounding error, which is measured, so a source of 10⁻¹² beside terms of order 1 is seen.
 */
final class Trials {
  /** A real field is tried at each of these sizes, since any term may be drowned at some. */
  private static final double[] SIZES = {1, 0.05, 12};

  /** The relative change of a field that stands for rounding. */
  private static final double JOLT = 4e-15;

  @SuppressWarnings("ArrayRecordComponent")
  private record Trial(double[] field, double action, double tolerance) {}

  private final Theory theory;
  private final FieldSpace space;
  private final Rng random = Rng.of(0, "trials of symmetries", 0);
  private final List<Trial> trials = new ArrayList<>();

  Trials(Theory theory) {
    this.theory = theory;
    this.space = Spaces.of(theory);
    for (double size : space.isCompact() ? new double[] {1} : SIZES) {
      add(space.hot(random), size);
      // A source adds up over a nearly ordered field, and cancels over a disordered one.
      add(stepped(space.cold(), 0.5), size);
    }
  }

  /** The theory with these extents, or as it is if it cannot take them. */
  static Theory resized(Theory theory, IntUnaryOperator extent) {
    Lattice lattice = Lattice.of(Arrays.stream(theory.lattice().extents()).map(extent).toArray());
    try {
      return lattice.equals(theory.lattice()) ? theory : theory.on(lattice);
    } catch (RuntimeException e) {
      return theory;
    }
  }

  /** The theory on a small cube, whose odd extents take no offset for its own mirror image. */
  static Theory small(Theory theory) {
    int side =
        switch (theory.lattice().dimension()) {
          case 1 -> 65;
          case 2 -> 17;
          case 3 -> 11;
          case 4 -> 7;
          default -> 3;
        };
    Theory odd = resized(theory, extent -> side);
    // A theory may ask for even extents.
    return odd.lattice().equals(theory.lattice()) && !isCube(odd)
        ? resized(theory, extent -> side + 1)
        : odd;
  }

  static boolean isCube(Theory theory) {
    return Arrays.stream(theory.lattice().extents()).distinct().count() == 1;
  }

  private void add(double[] field, double size) {
    Sums.scale(size, field, field);
    double action = theory.action(field);
    double noise = 0;
    for (int n = 0; n < 2; n++) {
      noise = Math.max(noise, Math.abs(theory.action(stepped(field, JOLT * size)) - action));
    }
    double summing = 4 * Math.sqrt(field.length) * Math.ulp(Math.abs(action) + field.length);
    trials.add(new Trial(field, action, 30 * noise + summing));
  }

  private double[] stepped(double[] field, double distance) {
    double[] tangent = new double[space.tangentSize()];
    random.gaussians(tangent);
    double[] moved = field.clone();
    space.step(distance, tangent, moved);
    return moved;
  }

  /** Whether all these transformations hold. */
  boolean hold(List<Transformation> transformations) {
    return transformations.stream().allMatch(each -> holds(each.onField()));
  }

  /** A field that is forbidden together with its image says nothing either way. */
  boolean holds(UnaryOperator<double[]> map) {
    boolean seen = false;
    for (Trial trial : trials) {
      double moved = theory.action(map.apply(trial.field()));
      if (Double.isFinite(moved) || Double.isFinite(trial.action())) {
        if (!(Math.abs(moved - trial.action()) <= trial.tolerance())
            || !Double.isFinite(trial.action())) {
          return false;
        }
        seen = true;
      }
    }
    return seen;
  }
}
