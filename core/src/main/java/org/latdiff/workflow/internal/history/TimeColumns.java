package org.latdiff.workflow.internal.history;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.exchange.internal.series.History;
import org.latdiff.util.internal.Text;

/**
 * The columns of a history that make up one correlator.
 *
 * @param times of each column, rising in equal steps
 * @param note how they were chosen, for the user to check
 */
record TimeColumns(String name, List<History> columns, List<Integer> times, String note) {
  /** A whole number in a name, as in t7, C(7) or m0.01_07.re. */
  private static final Pattern NUMBER = Pattern.compile("(?<!\\d|\\d[.,])\\d{1,6}(?!\\d|[.,]\\d)");

  /** Such names count the columns from 1, and say nothing of time. */
  private static final Pattern ORDINAL = Pattern.compile("(?i)(v|x|var|col(umn)?|field)[ _.]?");

  private static final int FEWEST = 3;

  /** The most whose names differ only in a number, which is their time; or else all, from t = 0. */
  static TimeColumns of(List<History> all, Optional<String> wanted) {
    Map<List<String>, SortedMap<Integer, History>> families = new LinkedHashMap<>();
    for (History column : all) {
      String name = column.name();
      for (Matcher number = NUMBER.matcher(name); number.find(); ) {
        List<String> around =
            List.of(name.substring(0, number.start()), name.substring(number.end()));
        if (families
                .computeIfAbsent(around, unused -> new TreeMap<>())
                .put(Integer.valueOf(number.group()), column)
            != null) {
          throw new BadInputException(
              "two columns are named " + name + "; give each time one column");
        }
      }
    }
    families.values().removeIf(family -> family.size() < FEWEST);
    List<String> names = families.keySet().stream().map(TimeColumns::name).toList();
    if (wanted.isPresent() && !names.contains(wanted.get())) {
      throw new BadInputException(
          names.isEmpty()
              ? "the names of the columns tell no correlators apart; leave out `correlator`"
              : Text.unknown("correlator", wanted.get(), names));
    }
    if (names.isEmpty()) {
      return counted(all, "");
    }
    List<Integer> sizes = families.values().stream().map(Map::size).toList();
    int chosen = wanted.map(names::indexOf).orElse(sizes.indexOf(Collections.max(sizes)));
    SortedMap<Integer, History> family = List.copyOf(families.values()).get(chosen);
    List<History> columns = List.copyOf(family.values());
    List<Integer> times = List.copyOf(family.keySet());
    for (int i = 2; i < times.size(); i++) {
      if (times.get(i) - times.get(i - 1) != times.get(1) - times.get(0)) {
        throw new BadInputException(
            Text.format(
                "the times go from %s to %s, and then from %s to %s; give a column of numbers for"
                    + " each time, in equal steps",
                columns.get(0).name(),
                columns.get(1).name(),
                columns.get(i - 1).name(),
                columns.get(i).name()));
      }
    }
    List<String> others =
        all.stream().filter(column -> !columns.contains(column)).map(History::name).toList();
    String rest =
        others.isEmpty() ? "" : "; left out: " + Text.some(others.stream(), others.size());
    return ORDINAL.matcher(List.copyOf(families.keySet()).get(chosen).get(0)).matches()
        ? counted(columns, rest)
        : described(names.get(chosen), columns, times, rest);
  }

  /** What stands around the number, without the marks that set it off. */
  private static String name(List<String> around) {
    return around.get(0).replaceFirst("[\\W_]+$", "") + around.get(1).replaceFirst("^[)\\]}]", "");
  }

  private static TimeColumns counted(List<History> columns, String rest) {
    return described("", columns, IntStream.range(0, columns.size()).boxed().toList(), rest);
  }

  private static TimeColumns described(
      String name, List<History> columns, List<Integer> times, String rest) {
    int last = columns.size() - 1;
    return new TimeColumns(
        name.matches("(?i)|t|time") ? "correlator" : name,
        columns,
        times,
        Text.format(
            "%s to %s are taken as t = %d to %d%s",
            columns.get(0).name(), columns.get(last).name(), times.get(0), times.get(last), rest));
  }
}
