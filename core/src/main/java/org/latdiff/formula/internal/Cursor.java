package org.latdiff.formula.internal;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/** A place in the text of a formula, which moves forward word by word. */
final class Cursor {
  static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\p{Nd}_]*+");
  static final Pattern NUMBER =
      Pattern.compile("([0-9]++\\.?[0-9]*+|\\.[0-9]++)([eE][-+]?[0-9]++)?");

  /** The characters that a refusal quotes on either side of its place. */
  private static final int QUOTED = 16;

  private final String label;
  private final String text;
  private int at;

  Cursor(String label, String text) {
    this.label = label;
    this.text = text;
  }

  /** Where the next word begins. */
  int place() {
    while (at < text.length() && Character.isWhitespace(text.charAt(at))) {
      at++;
    }
    return at;
  }

  boolean atEnd() {
    return place() == text.length();
  }

  boolean sees(Pattern word) {
    return word.matcher(text).region(place(), text.length()).lookingAt();
  }

  boolean sees(String symbol) {
    return text.startsWith(symbol, place());
  }

  /** Moves past a symbol, if it comes next. */
  boolean takes(String symbol) {
    boolean seen = sees(symbol);
    at += seen ? symbol.length() : 0;
    return seen;
  }

  /** Moves past a word, if one of this kind comes next. */
  Optional<String> take(Pattern word) {
    Matcher match = word.matcher(text).region(place(), text.length());
    if (!match.lookingAt()) {
      return Optional.empty();
    }
    at = match.end();
    return Optional.of(match.group());
  }

  /** The refusal of whatever comes next. */
  BadInputException unexpected(String wanted) {
    String found =
        atEnd() ? "the formula ends" : "found '" + quote(at, text.offsetByCodePoints(at, 1)) + "'";
    // A formula pasted from a paper brings its own dashes, dots and raised digits.
    boolean isTypeset = !atEnd() && text.charAt(at) > '~' && !sees(NAME);
    return refusal(at, found + "; " + (isTypeset ? "type the plain signs + - * / ^" : wanted));
  }

  /** One line with the place as a number, and as a mark in the text around it. */
  BadInputException refusal(int place, String problem) {
    int start = text.lastIndexOf('\n', place - 1) + 1;
    long line = 1 + text.chars().limit(place).filter(letter -> letter == '\n').count();
    int from = Math.max(0, place - QUOTED);
    int to = Math.min(text.length(), place + QUOTED);
    return new BadInputException(
        Text.format(
            "%s, at %scolumn %d (%s%s>>>%s%s): %s",
            label,
            text.strip().contains("\n") ? "its line " + line + ", " : "",
            place - start + 1,
            from > 0 ? "..." : "",
            quote(from, place),
            quote(place, to),
            to < text.length() ? "..." : "",
            problem));
  }

  /** Without backticks, in which a message names settings. */
  private String quote(int from, int to) {
    return text.substring(from, to)
        .replaceAll("\\s+", " ")
        .replaceAll("[\\p{C}\\p{Zl}\\p{Zp}`]", "?");
  }
}
