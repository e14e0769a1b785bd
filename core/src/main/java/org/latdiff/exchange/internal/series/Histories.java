package org.latdiff.exchange.internal.series;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.Strand.Chain;
import org.latdiff.io.internal.files.Input;
import org.latdiff.io.internal.files.Omissions;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.Settings;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/** The observables of one or more files, as Monte Carlo histories. */
public final class Histories {
  /** An observable's name, and how many before it in the file have the same. */
  private record Key(String name, int namesakes) {}

  private record Part(Chain chain, Column column) {}

  private final Settings settings;
  private final Map<Key, List<Part>> parts = new LinkedHashMap<>();
  private final Set<String> notes = new LinkedHashSet<>();
  private final List<Warning> warnings = new ArrayList<>();

  private Histories(Settings settings) {
    this.settings = settings;
  }

  /** Reads files as replicas of one another, or refuses one with the line at fault. */
  public static Histories read(List<Path> files, Settings settings) {
    Require.positive("the number of files", files.size());
    Histories histories = new Histories(settings);
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (!seen.add(file.toAbsolutePath().normalize())) {
        throw new BadInputException(
            file + " is given twice, which would shrink the errors; give it once");
      }
      Omissions omissions =
          Omissions.of(settings.find(AnalysisSettings.OMIT).orElse(null), file, files);
      Sheet sheet =
          Sheet.read(file, omissions, settings.find(AnalysisSettings.DECIMAL).orElse(null));
      histories.join(
          histories.partsOf(sheet, files.size() > 1 ? file : null),
          sheet.file(),
          Input.name(files.get(0)));
    }
    return histories;
  }

  private Map<Key, List<Part>> partsOf(Sheet sheet, @Nullable Path given) {
    Roles roles = new Roles(sheet, settings);
    List<Column> observables = roles.observables();
    if (observables.isEmpty()) {
      throw new BadInputException(
          sheet.file()
              + " has no column of numbers besides its index and replica; add one, or give `index`"
              + " none");
    }
    Require.inRange(sheet.file() + ": the number of tags", roles.groups().size(), 1, Cells.MOST);
    describe(sheet, roles, given);
    Map<Key, List<Part>> own = new LinkedHashMap<>();
    Map<String, Integer> namesakes = new HashMap<>();
    Column tag = roles.tag();
    for (List<int[]> replicas : roles.groups()) {
      List<Chain> chains =
          replicas.stream()
              .map(
                  rows ->
                      new Chain(
                          sheet, given, roles, kept(sheet, ordered(sheet, roles.index(), rows))))
              .toList();
      for (Column column : observables) {
        String name =
            tag == null
                ? column.name()
                : tag.label(replicas.get(0)[0]).replaceFirst("(?<=.)=$", "")
                    + (observables.size() == 1 ? "" : "/" + column.name());
        List<Part> filled =
            chains.stream()
                .filter(
                    chain ->
                        Arrays.stream(chain.rows()).anyMatch(row -> !Double.isNaN(column.at(row))))
                .map(chain -> new Part(chain, column))
                .toList();
        if (filled.isEmpty()) {
          notes.add(name + " is empty, and is left out");
        } else {
          own.put(new Key(name, namesakes.merge(name, 1, Integer::sum) - 1), filled);
        }
      }
    }
    return own;
  }

  private void describe(Sheet sheet, Roles roles, @Nullable Path given) {
    int replicas = roles.groups().stream().mapToInt(List::size).max().orElseThrow();
    int skip = settings.get(AnalysisSettings.SKIP);
    notes.add(
        Text.format(
                "read %d rows%s from %s %d on, in %d replica%s",
                sheet.rows(),
                given == null ? "" : " of " + sheet.file(),
                sheet.lineWord(),
                sheet.line(0),
                replicas,
                replicas == 1 ? "" : "s")
            + (sheet.omitted() == 0
                ? ""
                : Text.format("; `omit` left out %d more", sheet.omitted()))
            + (skip == 0
                ? ""
                : Text.format("; `skip` leaves out the first %d of each replica", skip)));
    sheet.notes().forEach(note -> notes.add((given == null ? "" : sheet.file() + ": ") + note));
    notes.addAll(roles.notes());
    Stream.concat(sheet.warnings().stream(), roles.warnings().stream())
        .forEach(
            warning ->
                warnings.add(given == null ? warning : warning.about(sheet.file().toString())));
  }

  private void join(Map<Key, List<Part>> own, Path file, Path first) {
    if (!parts.isEmpty() && !parts.keySet().equals(own.keySet())) {
      Key odd =
          Stream.concat(own.keySet().stream(), parts.keySet().stream())
              .filter(key -> own.containsKey(key) != parts.containsKey(key))
              .findFirst()
              .orElseThrow();
      throw new BadInputException(
          Text.format(
              "only one of %s and %s has %s; several files are replicas, so give them the same"
                  + " columns, or analyze each alone",
              first, file, odd.name()));
    }
    own.forEach(
        (key, more) -> parts.computeIfAbsent(key, unused -> new ArrayList<>()).addAll(more));
  }

  /** The rows of a replica by rising index. */
  private static int[] ordered(Sheet sheet, @Nullable Column index, int[] rows) {
    if (index == null
        || IntStream.range(0, rows.length)
            .allMatch(
                i ->
                    sheet.required(index, rows[i])
                        > (i == 0 ? Double.NEGATIVE_INFINITY : index.at(rows[i - 1])))) {
      return rows;
    }
    // Adding 0 makes one number of the two zeros.
    double[] sorted =
        Arrays.stream(rows).mapToDouble(row -> sheet.required(index, row) + 0).sorted().toArray();
    int[] ordered = new int[rows.length];
    Arrays.fill(ordered, -1);
    for (int row : rows) {
      int place = Arrays.binarySearch(sorted, index.at(row) + 0);
      if (ordered[place] >= 0) {
        throw new BadInputException(
            Text.format(
                "%s: configuration %s is on both %ss %d and %d; leave out what is repeated with"
                    + " `omit`, or if a column tells such rows apart, give it as `replica` or"
                    + " `tag`",
                sheet.file(),
                index.label(row),
                sheet.lineWord(),
                sheet.line(ordered[place]),
                sheet.line(row)));
      }
      ordered[place] = row;
    }
    return ordered;
  }

  private int[] kept(Sheet sheet, int[] rows) {
    int skip = settings.get(AnalysisSettings.SKIP);
    if (skip >= rows.length) {
      throw new BadInputException(
          Text.format(
              "%s: `skip` is %d, and the replica that begins on %s %d has only %d rows; skip fewer",
              sheet.file(), skip, sheet.lineWord(), sheet.line(rows[0]), rows.length));
    }
    return skip == 0 ? rows : Arrays.copyOfRange(rows, skip, rows.length);
  }

  /** Each observable, to be laid out when its turn comes. */
  public List<Supplier<History>> observables() {
    return parts.entrySet().stream()
        .<Supplier<History>>map(
            entry ->
                () ->
                    new History(
                        entry.getKey().name(),
                        entry.getValue().get(0).column().number(),
                        entry.getValue().stream()
                            .map(part -> new Strand(part.chain(), part.column()))
                            .toList()))
        .toList();
  }

  /** What was found and chosen, for the user to check. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** What reading the files gave reason to say. */
  public List<Warning> warnings() {
    return warnings;
  }
}
