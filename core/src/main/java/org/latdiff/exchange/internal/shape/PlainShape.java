package org.latdiff.exchange.internal.shape;

import java.util.Arrays;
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
import org.latdiff.settings.internal.Defaults;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.external.ExternalTheory;
import org.latdiff.util.internal.Text;

/**
 * The one reading of fields that have no action to judge a reading by: their number first, and then
 * latdiff's own layout.
 */
public record PlainShape(ExternalTheory theory, Layout layout) {

  private static final int MOST_FIELDS = 16;
  private static final int FEWEST_VECTORS = 8;

  /** Of a squared length. It allows for half precision. */
  private static final double TOLERANCE = 4e-3;

  /** From the shape of an array and what the user says of it, or a refusal. */
  public static PlainShape of(String label, List<Long> shape, Settings settings) {
    Geometry geometry = settings.get(ImportSettings.GEOMETRY);
    FieldSpace example = Spaces.of(geometry, Lattice.of(2, 2), 2);
    int before = example.isOnLinks() ? 2 : 1;
    int after = example.isComplex() ? 2 : geometry.hasComponents() ? 1 : 0;
    int components = components(label, shape, settings);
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
                    NpyHeader.shape(Spaces.of(geometry, found, components).shape())
                        .equals(shape.subList(1, shape.size())));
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
              example.isComplex()
                  ? ", colours, colours"
                  : geometry.hasComponents() ? ", components" : ""));
    }
    return new PlainShape(
        new ExternalTheory(
            lattice.get(),
            geometry,
            components,
            settings.find(ImportSettings.SYMMETRIES).orElse(Set.of())),
        new Layout(
            0,
            -1,
            IntStream.range(0, shape.size())
                .mapToObj(axis -> axis == 0 ? List.<Integer>of() : List.of(axis - 1))
                .toList(),
            lattice.get()));
  }

  /** The extent of the last axis, if that holds a vector. */
  private static int components(String label, List<Long> shape, Settings settings) {
    Geometry geometry = settings.get(ImportSettings.GEOMETRY);
    Defaults.refuseUnless(geometry.hasComponents(), settings, TheorySettings.COMPONENTS, "vectors");
    if (!geometry.hasComponents()) {
      return 1;
    }
    long last = shape.size() < 2 ? 0 : shape.get(shape.size() - 1);
    int least = geometry == Geometry.UNIT_VECTOR_SITES ? 2 : 1;
    Optional<Integer> given = settings.find(TheorySettings.COMPONENTS);
    if (last < least || last > VectorSites.MOST_COMPONENTS || given.orElse((int) last) != last) {
      throw new BadInputException(
          Text.format(
              "%s has the shape %s; give (fields, L0, L1, ..., components), with %s components"
                  + " along the last axis",
              label,
              NpyHeader.tuple(shape),
              given.map(String::valueOf).orElse(least + " to " + VectorSites.MOST_COMPONENTS)));
    }
    return (int) last;
  }

  /** Values that make vectors of one length along some axis are no free numbers on sites. */
  public Optional<Warning> spins(IntFunction<float[]> fields, int count) {
    if (Spaces.of(theory).isOnLinks() || theory.geometry() == Geometry.UNIT_VECTOR_SITES) {
      return Optional.empty();
    }
    int[] shape = Spaces.of(theory).shape();
    int sampled = Math.min(count, MOST_FIELDS);
    return IntStream.range(0, shape.length)
        .map(k -> shape.length - 1 - k)
        .filter(axis -> shape[axis] > 1 && shape[axis] <= VectorSites.MOST_COMPONENTS)
        .filter(
            axis -> {
              DoubleSummaryStatistics squares = new DoubleSummaryStatistics();
              for (int n = 0; n < sampled && isNarrow(squares); n++) {
                addSquares(fields.apply(count - 1 - n * (count / sampled)), shape, axis, squares);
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
                            + " always make a vector of one length; import them as unit vectors"
                            + " along the last axis, with `geometry` unit-vector-sites",
                        shape[axis], axis + 1)))
        .findFirst();
  }

  private static boolean isNarrow(DoubleSummaryStatistics squares) {
    return squares.getCount() == 0
        || squares.getMax() - squares.getMin() <= TOLERANCE * squares.getMax();
  }

  private static void addSquares(
      float[] field, int[] shape, int axis, DoubleSummaryStatistics squares) {
    int stride = Arrays.stream(shape, axis + 1, shape.length).reduce(1, (a, b) -> a * b);
    for (int at = 0; at < field.length; at++) {
      if (at / stride % shape[axis] == 0) {
        double square = 0;
        for (int k = 0; k < shape[axis]; k++) {
          double value = field[at + k * stride];
          square += value * value;
        }
        squares.accept(square);
      }
    }
  }
}
