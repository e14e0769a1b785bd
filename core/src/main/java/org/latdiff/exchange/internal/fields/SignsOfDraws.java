package org.latdiff.exchange.internal.fields;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.sources.Listing;
import org.latdiff.exchange.internal.sources.Names;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.EnsembleMeta;
import org.latdiff.settings.ImportSettings;
import org.latdiff.settings.Settings;
import tools.jackson.databind.JsonNode;

/**
 * Looks for signs that fields are a model's draws. Those follow the theory only once they are
 * weighted with their log q, and an imported ensemble is always taken for a chain.
 */
final class SignsOfDraws {
  private static final Pattern WEIGHTS =
      Pattern.compile("(?is)(.*[^a-z])?log[_-]?(q|w|weight)s?([^a-z/][^/]*)?");
  private static final int MOST_COMPARED = 1024;

  private enum Strength {
    /** Weights lie beside the fields, but so do other arrays that they may belong to. */
    WEAK,
    STRONG,
    /** The ensemble's own record says so. */
    CERTAIN
  }

  private record Sign(Strength strength, String text) {}

  private final List<Sign> signs = new ArrayList<>();

  /** Notes an array that shares a file with the fields. */
  void inSameFile(Entry entry) {
    if (WEIGHTS.matcher(entry.name()).matches()) {
      signs.add(new Sign(Strength.STRONG, entry.label() + " lies beside the fields"));
    }
  }

  /** Looks in the directories of files that hold this many fields in all. */
  private void around(List<Path> files, int count) {
    Map<Path, Set<String>> directories =
        files.stream()
            .collect(
                Collectors.groupingBy(
                    file -> file.resolveSibling(""),
                    TreeMap::new,
                    Collectors.mapping(file -> file.getFileName().toString(), Collectors.toSet())));
    directories.forEach(
        (directory, own) -> {
          if (own.stream().map(Names::stem).anyMatch("configs"::equals)
              && isRecordOfDraws(directory.resolve(EnsembleMeta.FILE))) {
            signs.add(
                new Sign(
                    Strength.CERTAIN,
                    directory.resolve(EnsembleMeta.FILE) + " says that a model drew the fields"));
          }
          List<String> others =
              (Files.isReadable(directory) ? Disk.names(directory) : List.<String>of())
                  .stream()
                      .filter(name -> name.matches("(?s).*\\.npy(\\.gz)?") && !own.contains(name))
                      .toList();
          others.stream()
              .filter(
                  name -> WEIGHTS.matcher(name).matches() && holds(directory.resolve(name), count))
              .forEach(
                  name ->
                      signs.add(
                          new Sign(
                              others.size() == 1 ? Strength.STRONG : Strength.WEAK,
                              directory.resolve(name) + " lies beside the fields")));
        });
  }

  private static boolean isRecordOfDraws(Path meta) {
    try {
      JsonNode chains = Json.read(meta).path("provenance").path("replicas");
      return chains.isArray() && chains.isEmpty();
    } catch (BadInputException absentOrNotOurs) {
      return false;
    }
  }

  private static boolean holds(Path file, int count) {
    try {
      return NumpyFiles.npy(file).shape().stream().reduce(1L, (a, b) -> a * b) == count;
    } catch (IOException | BadInputException notAnArray) {
      return false;
    }
  }

  /**
   * The warnings of a selection from these files. Likely draws are refused, unless the user
   * insists.
   */
  List<Warning> judge(Listing listing, Selection fields, Settings settings) {
    around(listing.files(), fields.offered());
    listing.unread().stream()
        .filter(file -> WEIGHTS.matcher(file.getFileName().toString()).matches())
        .forEach(file -> signs.add(new Sign(Strength.WEAK, file + " lies beside the fields")));
    List<Warning> warnings = fields.warnings();
    signs.stream()
        .max(Comparator.comparing(Sign::strength))
        .filter(sign -> sign.strength() == Strength.CERTAIN || !hasRejections(fields))
        .ifPresent(sign -> warnings.add(warning(sign, settings.get(ImportSettings.AS_CHAIN))));
    return warnings;
  }

  /** A chain that Metropolis made of draws repeats a field wherever it rejected one. */
  private static boolean hasRejections(Selection fields) {
    return IntStream.range(1, Math.min(fields.size(), MOST_COMPARED))
        .anyMatch(index -> Arrays.equals(fields.field(index - 1), fields.field(index)));
  }

  private static Warning warning(Sign sign, boolean insists) {
    boolean certain = sign.strength() == Strength.CERTAIN;
    if (insists) {
      return certain
          ? Warning.doubt(
              "unweighted-draws",
              sign.text()
                  + ", and without their log q every mean is the model's and not the theory's;"
                  + " measure that directory itself")
          : Warning.note("ignored-weights", sign.text() + ", and is ignored");
    }
    String text =
        sign.text()
            + (certain
                ? ", and import would drop their log q; give that directory itself to the next"
                    + " step, or import them all the same with `as-chain`"
                : ", so they may be a model's draws, whose means are wrong without their weights;"
                    + " resample them by Metropolis first, or give `as-chain` if they are a"
                    + " chain");
    if (sign.strength() != Strength.WEAK) {
      throw new BadInputException(text);
    }
    return Warning.doubt("unweighted-draws", text);
  }
}
