package org.latdiff.exchange.internal.sources;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.util.internal.Text;

/** The names of files and datasets, as words with numbers between them. */
public final class Names {
  private static final Pattern NUMBER = Pattern.compile("\\d+");
  private static final Pattern ENDINGS =
      Pattern.compile("(?i)(\\.(np[yz]|h5|hdf5?|nersc|ildg|lime|scidac|milc|gz|bz2|xz|zst)){1,3}$");

  /** A longer series is named by its ends. */
  private static final int LONGEST_SPELT = 12;

  /** The list stays with the ensemble, whose record has a limit. */
  private static final int MOST_LISTED = 500;

  /** cfg2 before cfg10. */
  public static final Comparator<String> NATURAL_ORDER =
      Comparator.comparing(Names::padded).thenComparing(Comparator.naturalOrder());

  private Names() {}

  private static String padded(String name) {
    return NUMBER
        .matcher(name)
        .replaceAll(
            digits -> "0".repeat(Math.max(0, 24 - digits.group().length())) + digits.group());
  }

  /** Without the endings that tell only how a file is stored. */
  public static String stem(String name) {
    return ENDINGS.matcher(name).replaceFirst("");
  }

  /** What the members of a numbered series share. */
  public static String series(String name) {
    return NUMBER.matcher(stem(name)).replaceAll("0");
  }

  static List<MatchResult> numbers(String name) {
    return NUMBER.matcher(stem(name)).results().toList();
  }

  /** The items that share each key, in the order in which they come. */
  static <T> List<List<T>> grouped(Collection<T> items, Function<T, ?> key) {
    return List.copyOf(
        items.stream()
            .collect(Collectors.groupingBy(key, LinkedHashMap::new, Collectors.toList()))
            .values());
  }

  /** For a message. */
  static String listed(List<String> names) {
    List<String> entries =
        grouped(names, Names::series).stream()
            .flatMap(
                series ->
                    series.size() > LONGEST_SPELT ? Stream.of(range(series)) : series.stream())
            .toList();
    return Text.printable(String.join(", ", entries.stream().limit(MOST_LISTED).toList()))
        + (entries.size() > MOST_LISTED ? " and others, " + names.size() + " in all" : "");
  }

  static String range(List<String> names) {
    return names.size() == 1
        ? names.get(0)
        : Text.format(
            "%s to %s (%d in all)", names.get(0), names.get(names.size() - 1), names.size());
  }
}
