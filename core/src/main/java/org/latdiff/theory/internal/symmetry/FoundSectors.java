package org.latdiff.theory.internal.symmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.util.internal.Text;

/**
 * The wells or the windings of a theory that latdiff does not ship.
 *
 * @param kind what a warning calls them
 */
public record FoundSectors(String kind, ToDoubleFunction<double[]> label) implements Sectors {
  /** The code of its warning. */
  public static final String CODE = "stuck";

  /** With fewer crossings, the share of each sector is uncertain by a quarter or more. */
  private static final int FEW_CHANGES = 16;

  /** All kinds that a theory has, but for the two signs. */
  public static List<Sectors> of(Theory theory) {
    if (!Symmetries.areSought(theory)) {
      return List.of();
    }
    List<Sectors> found = new ArrayList<>();
    if (!Crossings.distinctWells(theory).isEmpty()) {
      Wells wells = Wells.of(theory);
      boolean flips = theory.symmetries().contains(Symmetry.SIGN_FLIP);
      found.add(
          new FoundSectors(
              "wells of the action",
              field -> flips ? wells.upToSign(wells.nearest(field)) : wells.nearest(field)));
    }
    Windings.of(theory).ifPresent(own -> found.add(new FoundSectors("windings", own::turns)));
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
