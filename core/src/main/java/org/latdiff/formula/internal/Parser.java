package org.latdiff.formula.internal;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.util.internal.Text;

/**
 * Reads a formula into a graph. A formula is data: all that it can do is arithmetic on the names
 * that it is given.
 *
 * <pre>
 * formula = { name "=" sum ";" } sum
 * sum     = product { ("+" | "-") product }
 * product = signed { ("*" | "/") signed }
 * signed  = ("+" | "-") signed | atom [ indices ] [ ("^" | "**") signed ]
 * atom    = number | name [ indices ] | name "(" sums ")" | "(" sum ")" | "[" sums "]"
 * </pre>
 */
public final class Parser {
  /** The longest formula. */
  public static final int MOST_CHARACTERS = 20_000;

  /** The most brackets, signs and powers that can lie inside one another. */
  public static final int MOST_DEPTH = 100;

  /** The most different numbers and operations, with each component of a vector counted. */
  public static final int MOST_NODES = 10_000;

  private static final String DOT = "dot";
  private static final String PI = "pi";
  private static final Map<String, Op> FUNCTIONS = Op.functions();
  private static final Pattern INDEX = Pattern.compile("[-+]?[0-9]{1,6}+(?![0-9.])");
  private static final Pattern DEFINITION = Pattern.compile(Cursor.NAME.pattern() + "\\s*+=(?!=)");

  private final Graph graph = new Graph();
  private final Cursor cursor;
  private final Map<String, Meaning> names;
  private final Map<String, Value> defined = new LinkedHashMap<>();
  private int depth;

  private Parser(Cursor cursor, Map<String, Meaning> names) {
    this.cursor = cursor;
    this.names = names;
  }

  /**
   * The number that a text stands for, in a graph of its own, or a refusal.
   *
   * @param label what a refusal calls the formula
   */
  public static Node parse(String label, String text, Map<String, Meaning> names) {
    if (text.length() > MOST_CHARACTERS) {
      throw new BadInputException(
          Text.format(
              "%s has %d characters; keep to %d, by naming what repeats, as in d = a - b; d*d",
              label, text.length(), MOST_CHARACTERS));
    }
    return new Parser(new Cursor(label, text), names).formula();
  }

  /** Whether a word can be a name in a formula, and is not that of a function or of π. */
  public static boolean isFreeName(String word) {
    return Cursor.NAME.matcher(word).matches() && !isFunction(word) && !word.equals(PI);
  }

  private static boolean isFunction(String word) {
    return word.equals(DOT) || FUNCTIONS.containsKey(word);
  }

  private Node formula() {
    while (cursor.sees(DEFINITION)) {
      int place = cursor.place();
      String name = cursor.take(Cursor.NAME).orElseThrow();
      if (!isFreeName(name) || names.containsKey(name) || defined.containsKey(name)) {
        throw cursor.refusal(place, name + " has a meaning already; choose another name");
      }
      cursor.takes("=");
      defined.put(name, sum());
      close(";", "end the definition of " + name + " with ; and then give the formula");
    }
    int place = cursor.place();
    Value value = sum();
    if (!cursor.atEnd()) {
      throw stray(cursor.sees(")") ? "no ( is open, so leave it out" : "give one of + - * / ^");
    }
    return at(place, () -> Value.of(value.number("the whole formula"))).parts().get(0);
  }

  private Value sum() {
    return chain(this::product, "+", Op.ADD, "-", Op.SUBTRACT);
  }

  private Value product() {
    return chain(this::signed, "*", Op.MULTIPLY, "/", Op.DIVIDE);
  }

  private Value chain(Supplier<Value> operand, String symbol, Op op, String other, Op otherOp) {
    Value value = operand.get();
    while (cursor.sees(symbol) || cursor.sees(other)) {
      int place = cursor.place();
      boolean first = cursor.sees(symbol);
      cursor.takes(first ? symbol : other);
      value = combine(place, value, first ? op : otherOp, operand.get());
    }
    return value;
  }

  private Value signed() {
    int place = cursor.place();
    if (++depth > MOST_DEPTH) {
      throw cursor.refusal(
          place,
          "the formula is nested more than "
              + MOST_DEPTH
              + " deep; name its inner parts first, as in d = a - b; d*d");
    }
    Value value;
    if (cursor.takes("-")) {
      value = combine(place, Value.of(graph.constant(-1)), Op.MULTIPLY, signed());
    } else {
      value = cursor.takes("+") ? signed() : power();
    }
    depth--;
    return value;
  }

  private Value power() {
    Value atom = atom();
    int bracket = cursor.place();
    List<Integer> indices = indices();
    Value base = indices.isEmpty() ? atom : at(bracket, () -> atom.component(indices));
    int place = cursor.place();
    return cursor.takes("^") || cursor.takes("**")
        ? combine(place, base, Op.POWER, signed())
        : base;
  }

  private Value atom() {
    int place = cursor.place();
    Optional<String> digits = cursor.take(Cursor.NUMBER);
    if (digits.isPresent()) {
      double number = Double.parseDouble(digits.get());
      if (Double.isInfinite(number)) {
        throw cursor.refusal(place, "the number is too large; keep below 1e308");
      }
      return at(place, () -> Value.of(graph.constant(number)));
    }
    if (cursor.takes("(")) {
      Value inner = sum();
      close(")", "close the ( with )");
      return inner;
    }
    if (cursor.takes("[")) {
      List<Value> parts = sums("]");
      return at(
          place,
          () -> new Value(parts.stream().map(part -> part.number("a component")).toList(), true));
    }
    String name =
        cursor.take(Cursor.NAME).orElseThrow(() -> cursor.unexpected("give a number, a name or ("));
    return cursor.sees("(") ? call(place, name) : named(place, name);
  }

  private Value named(int place, String name) {
    Meaning meaning = names.get(name);
    if (meaning != null) {
      List<Integer> indices = indices();
      return at(place, () -> meaning.of(graph, name, indices));
    }
    Value value = name.equals(PI) ? Value.of(graph.constant(Math.PI)) : defined.get(name);
    if (value != null) {
      return value;
    }
    if (isFunction(name)) {
      throw cursor.refusal(place, name + " is a function; put what it acts on in ( )");
    }
    List<String> known =
        Stream.of(names.keySet(), defined.keySet(), Set.of(PI)).flatMap(Set::stream).toList();
    throw cursor.refusal(place, Text.unknown("name", name, known));
  }

  private Value call(int place, String name) {
    if (!isFunction(name)) {
      throw cursor.refusal(
          place,
          names.containsKey(name) || defined.containsKey(name)
              ? name + " is no function; put * before the ( to multiply, or use [ ] for an index"
              : Text.unknown(
                  "function",
                  name,
                  Stream.concat(FUNCTIONS.keySet().stream(), Stream.of(DOT)).toList()));
    }
    cursor.takes("(");
    List<Value> given = sums(")");
    Op op = FUNCTIONS.get(name);
    if (given.size() != (op == null ? 2 : 1)) {
      throw cursor.refusal(
          place,
          Text.format(
              "%s is given %d; write %1$s(%s)", name, given.size(), op == null ? "a, b" : "a"));
    }
    return at(
        place,
        () ->
            op == null
                ? given.get(0).dot(graph, given.get(1))
                : Value.of(graph.call(op, given.get(0).number(name))));
  }

  private List<Value> sums(String end) {
    List<Value> values = new ArrayList<>();
    do {
      values.add(sum());
    } while (cursor.takes(","));
    close(end, "close the bracket with " + end);
    return values;
  }

  /** The whole numbers in any square brackets that come next. */
  private List<Integer> indices() {
    List<Integer> indices = new ArrayList<>();
    if (cursor.takes("[")) {
      do {
        indices.add(
            cursor
                .take(INDEX)
                .map(Integer::valueOf)
                .orElseThrow(() -> cursor.unexpected("give a whole number of up to six digits")));
      } while (cursor.takes(","));
      if (!cursor.takes("]")) {
        throw cursor.unexpected("close the [ with ], and put commas between its whole numbers");
      }
    }
    return List.copyOf(indices);
  }

  private void close(String symbol, String wanted) {
    if (!cursor.takes(symbol)) {
      throw stray(wanted);
    }
  }

  private BadInputException stray(String wanted) {
    boolean factor = cursor.sees(Cursor.NAME) || cursor.sees(Cursor.NUMBER) || cursor.sees("(");
    return cursor.unexpected(factor ? "put an operator such as * before it" : wanted);
  }

  private Value combine(int place, Value left, Op op, Value right) {
    return at(place, () -> left.combine(graph, op, right));
  }

  /** Makes a value, and gives any refusal of it a place. */
  private Value at(int place, Supplier<Value> maker) {
    Value value;
    try {
      value = maker.get();
    } catch (BadInputException e) {
      throw cursor.refusal(place, String.valueOf(e.getMessage()));
    }
    if (graph.size() > MOST_NODES) {
      throw cursor.refusal(
          place, "the formula has more than " + MOST_NODES + " operations; make it shorter");
    }
    return value;
  }
}
