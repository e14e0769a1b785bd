package org.latdiff.exchange.internal.shape;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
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
  /** From the shape of an array and what the user says of it, or a refusal. */
  public static PlainShape of(String label, List<Long> shape, Settings settings) {
    Geometry geometry = settings.get(ImportSettings.GEOMETRY);
    FieldSpace example = Spaces.of(geometry, Lattice.of(2, 2));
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
}
