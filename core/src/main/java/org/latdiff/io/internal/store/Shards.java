package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.Disk;

/**
 * Puts the shards of an ensemble in order, and refuses any set that is not exactly one ensemble.
 */
public final class Shards {
  /** Where a cluster's tasks write until they are done. */
  public static final String ATTEMPTS = "_attempts";

  private static final int MOST_NAMED = 8;

  private Shards() {}

  /** The directory of a shard that a cluster writes. */
  public static String name(int index) {
    return Text.format("part-%05d", index);
  }

  /** Whether {@link #name} gives this. */
  public static boolean isName(String name) {
    return name.matches("part-[0-9]+");
  }

  /** The shards within a directory that a cluster wrote, whether or not it has finished. */
  public static List<Path> inside(Path directory) {
    return Disk.names(directory).stream().filter(Shards::isName).map(directory::resolve).toList();
  }

  /** A directory stands for the shards within it, if it is not an ensemble itself. */
  static List<Piece> open(List<Path> directories) {
    List<Piece> pieces = new ArrayList<>();
    for (Path directory : directories) {
      boolean own =
          Files.exists(directory.resolve(EnsembleMeta.FILE))
              || Files.exists(directory.resolve(Note.FILE))
              || inside(directory).isEmpty();
      (own ? List.of(directory) : inside(directory)).forEach(path -> pieces.add(Piece.open(path)));
    }
    return pieces.size() == 1 && pieces.get(0).meta().slice().isEmpty() ? pieces : ordered(pieces);
  }

  private static EnsembleMeta.Slice slice(Piece piece) {
    return piece
        .meta()
        .slice()
        .orElseThrow(
            () ->
                new BadInputException(
                    piece.directory()
                        + " is a whole ensemble and not a shard; give it alone, or give only"
                        + " directories that --shard wrote"));
  }

  private static String identity(Piece piece) {
    return slice(piece).count() + " " + piece.meta().whole().tree();
  }

  private static List<Piece> ordered(List<Piece> pieces) {
    // The odd one out is the foreign one, wherever it stands in the list.
    Piece typical =
        pieces.stream()
            .collect(
                Collectors.groupingBy(Shards::identity, LinkedHashMap::new, Collectors.toList()))
            .values()
            .stream()
            .max(Comparator.comparingInt(List::size))
            .orElseThrow()
            .get(0);
    String identity = identity(typical);
    int count = slice(typical).count();
    Map<Integer, Piece> byIndex = new TreeMap<>();
    for (Piece piece : pieces) {
      if (!identity(piece).equals(identity)) {
        String difference =
            slice(piece).count() != count
                ? "it is one of " + slice(piece).count() + " shards, not " + count
                : Request.difference(
                    "", piece.meta().whole().request(), typical.meta().whole().request());
        throw new BadInputException(
            Text.format(
                "%s is a shard of another run than %s (%s); leave it out, or make it again",
                piece.directory(), typical.directory(), difference));
      }
      Piece twin = byIndex.put(slice(piece).index(), piece);
      if (twin != null) {
        throw new BadInputException(
            Text.format(
                "shard %d/%d is repeated, as %s and %s; give it once",
                slice(piece).index(), count, twin.directory(), piece.directory()));
      }
    }
    List<String> missing =
        IntStream.range(0, count)
            .filter(index -> !byIndex.containsKey(index))
            .limit(MOST_NAMED)
            .mapToObj(index -> index + "/" + count)
            .toList();
    if (!missing.isEmpty()) {
      String more =
          count - byIndex.size() > MOST_NAMED
              ? " and " + (count - byIndex.size() - MOST_NAMED) + " more"
              : "";
      throw new BadInputException(
          Text.format(
              "missing shard %s%s of the run of %s; give all %d together, after making any that is"
                  + " absent with --shard",
              String.join(", ", missing), more, typical.directory(), count));
    }
    checkSeams(List.copyOf(byIndex.values()));
    return List.copyOf(byIndex.values());
  }

  private static void checkSeams(List<Piece> pieces) {
    for (int i = 0; i < pieces.size(); i++) {
      EnsembleMeta meta = pieces.get(i).meta();
      int end = i + 1 < pieces.size() ? pieces.get(i + 1).meta().first() : meta.whole().size();
      if (meta.first() + meta.size() != end || (i == 0 && meta.first() != 0)) {
        throw Disk.damaged(
            pieces.get(i).directory(), "its fields do not meet those of the other shards");
      }
    }
  }

  /** Joins shards into a new directory, and returns whether there was work to do. */
  public static boolean merge(List<Path> shards, Path directory) {
    List<Piece> pieces = open(shards);
    Request request = Request.stored(pieces.get(0).meta().whole().request());
    return EnsembleOutput.guarded(
        directory,
        request,
        () -> {
          Disk.requireSpace(
              directory,
              ArrayLayout.of(pieces.get(0).meta().whole()).stream()
                  .mapToLong(ArrayLayout::dataBytes)
                  .sum());
          Note.begun(request, pieces.get(0).meta().provenance(), 0).write(directory);
          join(pieces, directory);
        });
  }

  /** Replaces the shards within a directory by the ensemble that they make. */
  public static void joinInPlace(Path directory) {
    join(open(inside(directory)), directory);
    EnsembleOutput.tidy(directory);
  }

  /** The operating system copies from file to file, so no field enters the heap. */
  private static void join(List<Piece> pieces, Path directory) {
    EnsembleMeta whole = pieces.get(0).meta().whole();
    for (ArrayLayout layout : ArrayLayout.of(whole)) {
      try (ArrayWriter writer = new ArrayWriter(directory, layout)) {
        pieces.forEach(
            piece ->
                writer.copy(
                    piece.directory().resolve(layout.name()),
                    piece.meta().first(),
                    piece.meta().size()));
        writer.publish();
      }
    }
    whole.write(directory);
  }
}
