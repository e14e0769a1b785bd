package org.latdiff.theory.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Registry;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Text;

/**
 * The wells of a theory that latdiff does not ship, or the windings of any.
 *
 * @param kind what a warning calls them
 */
public record FoundSectors(String kind, ToDoubleFunction<double[]> label) implements Sectors {
  /** The code of its warning. */
  public static final String CODE = "stuck";

  /** With fewer crossings, the share of each sector is uncertain by a quarter or more. */
  private static final int FEW_CHANGES = 16;

  /** Windings, of which chains may also have missed all but the sector without any. */
  private record Twists(Theory theory, Windings windings) implements Sectors {
    /** Round a shorter axis, an even turn need not leave its sector. */
    private static final int SHORTEST = 6;

    /** So many twisted fields are not all missing by chance, even from a correlated chain. */
    private static final int EXPECTED = 40;

    @Override
    public double of(double[] field) {
      return (double) windings.turns(field);
    }

    @Override
    public Optional<Warning> doubt(double[] visited) {
      double share = Arrays.stream(visited).allMatch(turns -> turns == 0) ? leastShare() : 0;
      if (share * visited.length < EXPECTED) {
        return new FoundSectors("windings", this::of).doubt(visited);
      }
      return Optional.of(
          Warning.doubt(
                  CODE,
                  Text.format(
                      "none of %d fields winds round the lattice, though at least %.2g%% should, so"
                          + " a sector is missing; make the chains with clusters, as generate does"
                          + " without `plain`",
                      visited.length, 100 * share))
              .with("changes", 0));
    }

    /**
     * A twist costs most on the ordered field, so its cost there bounds its weight from below. In a
     * soft theory the turns of parallel lines cancel, so the cost is taken as that of β = ½ at
     * least.
     */
    private double leastShare() {
      if (theory instanceof Registry.OutsideAction
          || !theory.symmetries().contains(Symmetry.GLOBAL_ROTATION)) {
        return 0;
      }
      Lattice lattice = theory.lattice();
      double[] cold = Spaces.of(theory).cold();
      double odds = 0;
      for (int axis = 0; axis < lattice.dimension(); axis++) {
        double cost = theory.action(windings.twisted(cold, axis, 1)) - theory.action(cold);
        double least =
            Math.PI * Math.PI * lattice.volume() / lattice.extent(axis) / lattice.extent(axis);
        odds +=
            cost > 0 && lattice.extent(axis) >= SHORTEST
                ? StrictMath.exp(-Math.max(cost, least))
                : 0;
      }
      return odds / (1 + odds);
    }
  }

  /** All kinds that a theory has, but for the two signs. */
  public static List<Sectors> of(Theory theory) {
    List<Sectors> found = new ArrayList<>();
    if (Symmetries.areSought(theory) && !Crossings.distinctWells(theory).isEmpty()) {
      Wells wells = Wells.of(theory);
      boolean flips = theory.symmetries().contains(Symmetry.SIGN_FLIP);
      found.add(
          new FoundSectors(
              "wells of the action",
              field -> flips ? wells.upToSign(wells.nearest(field)) : wells.nearest(field)));
    }
    Windings.of(theory).ifPresent(own -> found.add(new Twists(theory, own)));
    return found;
  }

  @Override
  public double of(double[] field) {
    return label.applyAsDouble(field);
  }

  /**
   * A sector that is rare is rarely entered too, so changes are held against independent fields.
   */
  @Override
  public Optional<Warning> doubt(double[] visited) {
    long changes =
        IntStream.range(1, visited.length).filter(n -> visited[n] != visited[n - 1]).count();
    double expected =
        Arrays.stream(visited)
            .boxed()
            .collect(Collectors.groupingBy(sector -> sector, Collectors.counting()))
            .values()
            .stream()
            .mapToDouble(count -> count * (1 - (double) count / visited.length))
            .sum();
    if (changes >= Math.min(FEW_CHANGES, expected / 8)) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.doubt(
                CODE,
                Text.format(
                    "the chains are stuck: they lie in different %s, and change between them only"
                        + " %d times in %d fields, so the weight of each is unknown; leave out"
                        + " `plain` if you gave it, or else raise `thinning` or take a smaller"
                        + " lattice",
                    kind, changes, visited.length))
            .with("changes", (double) changes));
  }
}
