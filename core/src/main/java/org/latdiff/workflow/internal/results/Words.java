package org.latdiff.workflow.internal.results;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Resources;

/**
 * A physicist's words and symbols for the names in files and flags. A user's name stays as it is.
 */
public final class Words {
  private record Entry(String title, String symbol) {}

  private static final Pattern LOOP = Pattern.compile("(wilson|creutz)_(\\d+)x(\\d+)");

  /** A name, its title and its symbol, between tabs. */
  private static final Map<String, Entry> GLOSSARY =
      Resources.text(Words.class, "words.tsv")
          .lines()
          .map(line -> line.split("\t", -1))
          .collect(Collectors.toMap(cells -> cells[0], cells -> new Entry(cells[1], cells[2])));

  private Words() {}

  private static Optional<Entry> entry(String name) {
    Matcher loop = LOOP.matcher(name);
    return loop.matches()
        ? entry(loop.group(1) + " loop")
            .map(
                kind ->
                    new Entry(
                        kind.title, kind.symbol + "(" + loop.group(2) + ", " + loop.group(3) + ")"))
        : Optional.ofNullable(GLOSSARY.get(name));
  }

  /** Such as {@code Binder cumulant U₄}. */
  public static String title(String name) {
    return entry(name).map(own -> (own.title + " " + own.symbol).strip()).orElse(name);
  }

  /** Such as {@code U₄} or {@code κ}, if the name has one. */
  public static Optional<String> symbol(String name) {
    return entry(name).map(Entry::symbol);
  }

  /** The letter for the separation along a correlator: t, unless its symbol has another. */
  public static String separation(String correlator) {
    return symbol(correlator).filter(symbol -> symbol.endsWith("(r)")).isPresent() ? "r" : "t";
  }

  /** Such as {@code φ⁴ on 8×8, κ = 0.67, λ = 0.5}. */
  public static String of(Theory theory) {
    String plain = Theories.describe(theory);
    String rest = plain.substring(theory.name().length()).replaceAll("(?<= on [0-9x]{1,40})x", "×");
    for (String coupling : theory.couplings().keySet()) {
      rest = rest.replace(", " + coupling + " =", ", " + symbol(coupling).orElse(coupling) + " =");
    }
    return symbol(theory.name() + " theory").orElse(theory.name()) + rest;
  }
}
