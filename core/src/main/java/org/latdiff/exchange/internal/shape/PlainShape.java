package org.latdiff.exchange.internal.shape;

import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.external.ExternalTheory;
import org.latdiff.util.internal.Text;

/**
 * The one reading of fields that have no action to judge a reading by: their number first, and then
 * latdiff's own layout.
 */
public record PlainShape(ExternalTheory theory, Layout layout) {
  private static final int MOST_COMPONENTS = 64;
  private static final int MOST_FIELDS = 16;
  private static final int FEWEST_VECTORS = 8;

  /** Of a squared length. It allows for half precision. */
  private static final double TOLERANCE = 4e-3;

  /** From the shape of an array and what the user says of it, or a refusal. */
  public static PlainShape of(String label, List<Long> shape, Settings settings) {
    Geometry geometry = settings.get(ImportSettings.GEOMETRY);
    FieldSpace example = Spaces.of(geometry, Lattice.of(2, 2), 2);
    int before = example.isOnLinks() ? 2 : 1;
    int after = example.isComplex() ? 2 : 0;
    Optional<Lattice> lattice =
        Optional.of(shape)
            .filter(own -> own.size() >= before + after)
            .map(
                own ->
                    Lattice.of(
                        own.subList(before, own.size() - after).stream()
                            .mapToInt(extent -> (int) Math.min(extent, Integer.MAX_VALUE))
                            .toArray()))
            .filter(found -> settings.find(TheorySettings.LATTICE).orElse(found).equals(found))
            .filter(
                found ->
                    NpyHeader.shape(geometry.shape(found)).equals(shape.subList(1, shape.size())));
    if (lattice.isEmpty()) {
      throw new BadInputException(
          Text.format(
              "%s has the shape %s; for the `geometry` %s give (fields, %s%s%s)",
              label,
              NpyHeader.tuple(shape),
              Text.word(geometry),
              example.isOnLinks() ? "directions, " : "",
              settings
                  .find(TheorySettings.LATTICE)
                  .map(given -> given.toString().replace("x", ", "))
                  .orElse("L0, L1, ..."),
              example.isComplex() ? ", colours, colours" : ""));
    }
    return new PlainShape(
        new ExternalTheory(
            lattice.get(), geometry, settings.find(ImportSettings.SYMMETRIES).orElse(Set.of())),
        new Layout(
            0,
            -1,
            IntStream.range(0, shape.size())
                .mapToObj(axis -> axis == 0 ? List.<Integer>of() : List.of(axis - 1))
                .toList(),
            lattice.get()));
  }

  /** Values that make vectors of one length along some axis are no free numbers on sites. */
  public Optional<Warning> spins(IntFunction<float[]> fields, int count) {
    Lattice lattice = layout.lattice();
    if (Spaces.of(theory).isOnLinks()) {
      return Optional.empty();
    }
    int sampled = Math.min(count, MOST_FIELDS);
    return IntStream.range(0, lattice.dimension())
        .map(k -> lattice.dimension() - 1 - k)
        .filter(axis -> lattice.extent(axis) > 1 && lattice.extent(axis) <= MOST_COMPONENTS)
        .filter(
            axis -> {
              DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
              for (int n = 0; n < sampled && isNarrow(squares); n++) {
                addSquares(fields.apply(count - 1 - n * (count / sampled)), axis, squares);
              }
              return isNarrow(squares)
                  && squares.getCount() >= FEWEST_VECTORS
                  && squares.getMin() > 0;
            })
        .mapToObj(
            axis ->
                Warning.doubt(
                    "fixed-length",
                    Text.format(
                        "the fields look like spins: the %d values along axis %d of the array"
                            + " always make a vector of one length, yet that axis was taken for one"
                            + " of the lattice %s; import spins of two components as their angles,"
                            + " with `geometry` angle-sites, as no geometry holds others",
                        lattice.extent(axis), axis + 1, lattice)))
        .findFirst();
  }

  private static boolean isNarrow(DoubleSummaryStatistics squares) {
    return squares.getCount() == 0
        || squares.getMax() - squares.getMin() <= TOLERANCE * squares.getMax();
  }

  private void addSquares(float[] field, int axis, DoubleSummaryStatistics squares) {
    Lattice lattice = layout.lattice();
    for (int site = 0; site < lattice.volume(); site++) {
      if (lattice.coordinate(site, axis) == 0) {
        double square = 0;
        for (int k = 0; k < lattice.extent(axis); k++) {
          double value = field[lattice.step(site, axis, k)];
          square += value * value;
        }
        squares.accept(square);
      }
    }
  }
}
