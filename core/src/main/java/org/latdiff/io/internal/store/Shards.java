package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.util.internal.Text;

/**
 * Puts the shards of an ensemble in order, and refuses any set that is not exactly one ensemble.
 */
public final class Shards {
  /** Where a cluster's tasks write until they are done. */
  public static final String ATTEMPTS = "_attempts";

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
  static List<EnsembleDirectory> open(List<Path> directories) {
    List<EnsembleDirectory> shards = new ArrayList<>();
    for (Path directory : directories) {
      boolean own =
          Files.exists(directory.resolve(EnsembleMeta.FILE))
              || Files.exists(directory.resolve(Unfinished.FILE))
              || inside(directory).isEmpty();
      (own ? List.of(directory) : inside(directory))
          .forEach(path -> shards.add(EnsembleDirectory.open(path)));
    }
    return shards.size() == 1 && shards.get(0).meta().slice().isEmpty()
        ? shards
        : ordered(asBegun(shards));
  }

  /**
   * An earlier release kept no means of its pilot, and may have had fewer moves. Chains are
   * independent, so shards that finish its run join it, and the whole keeps the older description.
   */
  private static List<EnsembleDirectory> asBegun(List<EnsembleDirectory> shards) {
    return shards.stream()
        .map(shard -> shard.meta().provenance())
        .filter(made -> made.plan() instanceof HmcPlan plan && plan.pilotMeans().isEmpty())
        .findFirst()
        .map(older -> shards.stream().map(shard -> shard.joining(older)).toList())
        .orElse(shards);
  }

  private static EnsembleMeta.Slice slice(EnsembleDirectory shard) {
    return shard
        .meta()
        .slice()
        .orElseThrow(
            () ->
                new BadInputException(
                    shard.directory()
                        + " is a whole ensemble and not a shard; give it alone, or give only"
                        + " directories that `shard` wrote"));
  }

  /**
   * Refuses shards out of order, since arrays that a user joined from them would meet the wrong
   * fields.
   */
  public static void requireInOrder(List<Path> directories) {
    for (int i = 0; i < directories.size() && directories.size() > 1; i++) {
      Path directory = directories.get(i);
      if (Files.exists(directory.resolve(EnsembleMeta.FILE))
          && slice(EnsembleDirectory.open(directory)).index() != i) {
        throw new BadInputException(
            directory
                + " is out of order among the shards, so your arrays may not line up with the"
                + " fields; give the shards from 0 upwards, and join the arrays in that order");
      }
    }
  }

  private static List<Object> identity(EnsembleDirectory shard) {
    return List.of(slice(shard).count(), shard.meta().identity());
  }

  private static List<EnsembleDirectory> ordered(List<EnsembleDirectory> shards) {
    List<List<Object>> identities = shards.stream().map(Shards::identity).toList();
    Map<List<Object>, Integer> counts = new LinkedHashMap<>();
    identities.forEach(identity -> counts.merge(identity, 1, Integer::sum));
    // The odd one out is the foreign one, wherever it stands in the list.
    List<Object> usual = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
    EnsembleDirectory typical = shards.get(identities.indexOf(usual));
    int count = slice(typical).count();
    Map<Integer, EnsembleDirectory> byIndex = new TreeMap<>();
    for (int i = 0; i < shards.size(); i++) {
      EnsembleDirectory shard = shards.get(i);
      if (!identities.get(i).equals(usual)) {
        String difference =
            slice(shard).count() != count
                ? "it is one of " + slice(shard).count() + " shards, not " + count
                : Request.difference(
                    "", shard.meta().whole().request(), typical.meta().whole().request());
        throw new BadInputException(
            Text.format(
                "%s is a shard of another run than %s (%s); leave it out, or make it again",
                shard.directory(), typical.directory(), difference));
      }
      EnsembleDirectory twin = byIndex.put(slice(shard).index(), shard);
      if (twin != null) {
        throw new BadInputException(
            Text.format(
                "shard %d/%d is repeated, as %s and %s; give it once",
                slice(shard).index(), count, twin.directory(), shard.directory()));
      }
    }
    if (byIndex.size() < count) {
      Stream<String> missing =
          IntStream.range(0, count)
              .filter(index -> !byIndex.containsKey(index))
              .mapToObj(index -> index + "/" + count);
      throw new BadInputException(
          Text.format(
              "missing shard %s of the run of %s; give all %d together, after making any that is"
                  + " absent with `shard`",
              Text.some(missing, count - byIndex.size()), typical.directory(), count));
    }
    checkSeams(List.copyOf(byIndex.values()));
    return List.copyOf(byIndex.values());
  }

  private static void checkSeams(List<EnsembleDirectory> shards) {
    for (int i = 0; i < shards.size(); i++) {
      EnsembleMeta meta = shards.get(i).meta();
      int end = i + 1 < shards.size() ? shards.get(i + 1).meta().first() : meta.whole().size();
      if (meta.first() + meta.size() != end || (i == 0 && meta.first() != 0)) {
        throw Disk.damaged(
            shards.get(i).directory(), "its fields do not meet those of the other shards");
      }
    }
  }
}
