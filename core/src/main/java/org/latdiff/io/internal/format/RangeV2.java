package org.latdiff.io.internal.format;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.NoiseFamily;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.lattice.Lattice;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** The entry of format 2 that makes a model one for a range. Its names are fixed. */
final class RangeV2 {
  private static final String KEY = "range";

  private record Limits(String name, double low, double high) {}

  private record Entry(
      List<Limits> couplings,
      List<List<Integer>> lattices,
      List<List<Integer>> degrees,
      List<Double> spread,
      List<Double> force) {}

  private RangeV2() {}

  /** Adds it to the description of a model, unless that is an ordinary one. */
  static void write(NoiseFamily noises, ObjectNode tree) {
    Span span = noises.span();
    if (span.isPoint()) {
      return;
    }
    Entry entry =
        new Entry(
            span.axes().stream().map(a -> new Limits(a.name(), a.low(), a.high())).toList(),
            span.lattices().stream().map(l -> IntStream.of(l.extents()).boxed().toList()).toList(),
            span.degrees(),
            noises.spreads(),
            noises.forces());
    tree.put("format_version", 2).set(KEY, Json.tree(entry));
  }

  /** The processes of a model that has this one at the couplings of its description. */
  static NoiseFamily read(JsonNode tree, NoiseProcess home, Path file) {
    if (!tree.has(KEY)) {
      return NoiseFamily.of(home);
    }
    Entry entry = Json.convert(tree.path(KEY), Entry.class, file);
    try {
      Span span =
          new Span(
              entry.couplings().stream()
                  .map(a -> new Span.Axis(a.name(), a.low(), a.high()))
                  .toList(),
              entry.lattices().stream()
                  .map(extents -> Lattice.of(extents.stream().mapToInt(n -> n).toArray()))
                  .toList(),
              entry.degrees());
      span.lattices().forEach(lattice -> TrainedModel.move(home.chart().theory(), lattice));
      return new NoiseFamily(span, home, entry.spread(), entry.force());
    } catch (BadInputException e) {
      throw Disk.damaged(file, "its range does not suit its theory");
    }
  }
}
