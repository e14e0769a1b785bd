package org.latdiff.util.internal;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;

/** Text that reads the same under any locale. */
public final class Text {
  private static final int MOST_NAMED = 8;

  private Text() {}

  /** {@link String#format} with a decimal point. */
  @SuppressWarnings("AnnotateFormatMethod")
  public static String format(String pattern, @Nullable Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  /** A number as a person would type it: 3 and 0.67, not 3.0. */
  public static String number(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  /** Text from a file, made safe for a terminal. */
  public static String printable(String text) {
    return text.replaceAll("\\p{Cntrl}", "?");
  }

  /** The first few of so many names, and the number of the others. */
  public static String some(Stream<String> names, int count) {
    String more = count > MOST_NAMED ? " and " + (count - MOST_NAMED) + " more" : "";
    return String.join(", ", names.limit(MOST_NAMED).toList()) + more;
  }

  /** How a constant is spelt in files and flags: {@code LIGHT_CONE} is {@code light-cone}. */
  public static String word(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The constant that {@link #word} spells this way. */
  public static <E extends Enum<E>> E choice(String setting, String word, Class<E> type) {
    List<String> words = Arrays.stream(type.getEnumConstants()).map(Text::word).toList();
    if (!words.contains(word)) {
      throw new BadInputException(unknown(setting, word, words));
    }
    return type.getEnumConstants()[words.indexOf(word)];
  }

  /** The refusal of a word that is not among the known ones, with the nearest if one is near. */
  public static String unknown(String kind, String word, Collection<String> known) {
    String guess =
        known.stream()
            .filter(candidate -> distance(word, candidate) <= Math.max(1, word.length() / 3))
            .min(
                Comparator.<String>comparingInt(candidate -> distance(word, candidate))
                    .thenComparing(candidate -> !candidate.regionMatches(true, 0, word, 0, 1)))
            .map(candidate -> "did you mean '" + candidate + "'? Otherwise ")
            .orElse("");
    return "unknown "
        + kind
        + " '"
        + word
        + "'; "
        + guess
        + "use one of "
        + String.join(", ", known);
  }

  /** Levenshtein's distance, blind to case. */
  private static int distance(String a, String b) {
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 0; i < a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 0; j < b.length(); j++) {
        int replaced = diagonal + (a.regionMatches(true, i, b, j, 1) ? 0 : 1);
        diagonal = row[j + 1];
        row[j + 1] = Math.min(replaced, Math.min(row[j], diagonal) + 1);
      }
    }
    return row[b.length()];
  }
}
