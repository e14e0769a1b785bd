package org.latdiff.settings;

import java.nio.file.Path;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/**
 * The key of one setting, which knows its name, its range and how it is written.
 *
 * @param <T> the type of its values
 */
public final class Setting<T> {
  private final String name;
  private final String description;
  private final Class<?> type;
  private final Function<String, T> parser;
  private final BiConsumer<String, T> check;
  private final @Nullable T usual;

  private Setting(
      String name,
      String description,
      Class<?> type,
      Function<String, T> parser,
      BiConsumer<String, T> check,
      @Nullable T usual) {
    this.name = name;
    this.description = description;
    this.type = type;
    this.parser = parser;
    this.check = check;
    this.usual = usual;
  }

  static <T> Setting<T> of(
      String name, Class<?> type, Function<String, T> parser, String description) {
    return new Setting<>(name, description, type, parser, (unused, value) -> {}, null);
  }

  static Setting<String> text(String name, String description) {
    return of(name, String.class, text -> text, description);
  }

  static Setting<Path> path(String name, String description) {
    return of(name, Path.class, Path::of, description);
  }

  static Setting<Boolean> flag(String name, String description) {
    return of(name, Boolean.class, Boolean::valueOf, description).usually(false);
  }

  static Setting<Double> real(String name, String description) {
    return of(name, Double.class, Setting::decimal, description);
  }

  /** Java alone would also read 0.3d, 2f and 0x1p3, which here are slips. */
  private static Double decimal(String text) {
    if (text.strip().matches("(?i).*(x.*|[\\d.][df])")) {
      throw new NumberFormatException(text);
    }
    return Double.valueOf(text);
  }

  static Setting<Integer> whole(String name, int least, int most, String description) {
    return of(name, Integer.class, Integer::valueOf, description)
        .checked((own, value) -> Require.inRange(own, value, least, most));
  }

  static Setting<Integer> count(String name, String description) {
    return whole(name, 1, Integer.MAX_VALUE, description);
  }

  static <E extends Enum<E>> Setting<E> choice(String name, Class<E> type, String description) {
    return of(name, type, word -> Text.choice(name, word, type), description);
  }

  Setting<T> checked(BiConsumer<String, T> range) {
    return new Setting<>(name, description, type, parser, range, usual);
  }

  Setting<T> usually(T value) {
    return new Setting<>(name, description, type, parser, check, value);
  }

  void check(T value) {
    check.accept(name, value);
  }

  @Nullable T usual() {
    return usual;
  }

  /** Its name in messages, flags and files, such as {@code step-size}. */
  public String name() {
    return name;
  }

  /** One line of help. */
  public String description() {
    return description;
  }

  /** The class of its values. */
  public Class<?> type() {
    return type;
  }

  /** Reads a value as it is written after a flag, or refuses it. */
  public T parse(String text) {
    try {
      return parser.apply(text);
    } catch (NumberFormatException e) {
      String wanted =
          type == Integer.class || type == Long.class ? "a whole number within range" : "a number";
      throw new BadInputException("`" + name + "` is '" + text + "'; give " + wanted, e);
    }
  }

  @Override
  public String toString() {
    return name;
  }
}
