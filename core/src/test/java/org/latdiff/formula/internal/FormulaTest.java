package org.latdiff.formula.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.Tuple;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.BadInputException;

class FormulaTest {
  private static final Map<String, Meaning> NAMES =
      new TreeMap<>(Map.of("x", Meaning.number(), "mass", Meaning.number(), "c", Meaning.row(4)));

  private static Formula parse(String text) {
    return Formula.parse("f", text, NAMES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          1 + 2*3 - 4/8                   | 6.5
          -x^2                            | -9
          2^3^2                           | 512
          2**-x                           | 0.125
          (-x)^3 + x^-2 * 9               | -26
          12/x/2 - 1 - 1                  | 0
          1.5e1 + .5 + 2.                 | 17.5
          cos(pi) + log(exp(x))           | 2
          acosh(cosh(x)) + asinh(sinh(-x)) + atanh(tanh(x/3)) | 1
          d = x - 1; e = d*d; e*d         | 8
          dot([x, 4], 2*[x, 4]/2 - [0, 0]) | 25
          [1, x][1]^2                     | 9
          """)
  void followsTheUsualRulesOfArithmetic(String text, double expected) {
    Formula formula = parse(text);

    assertThat(formula.value(formula.inputs().stream().mapToDouble(input -> 3).toArray()))
        .isCloseTo(expected, within(1e-12));
  }

  @Test
  void everyOperationHasTheSlopeOfItsFiniteDifferences() {
    Stream<String> calls =
        Op.functions().keySet().stream()
            .map(name -> name + (name.equals("acosh") ? "(1 + x*c[2])" : "(x*c[2])"));
    for (String text : Stream.concat(calls, Stream.of("x^c[2]", "x/c[2] - x^7*c[2]")).toList()) {
      Formula formula = parse(text);
      double[] gradient = formula.gradient(0.7, 0.4);

      assertThat(gradient[0])
          .as(text)
          .isCloseTo(
              (formula.value(0.70001, 0.4) - formula.value(0.69999, 0.4)) / 2e-5, within(1e-7));
      assertThat(gradient[1])
          .as(text)
          .isCloseTo(
              (formula.value(0.7, 0.40001) - formula.value(0.7, 0.39999)) / 2e-5, within(1e-7));
    }
  }

  @Test
  void whatIsWrittenTwiceIsWorkedOutOnce() {
    Node root = Parser.parse("f", "sin(x*mass) + sin(mass*x)", NAMES);

    assertThat(new Program(List.of(root)).steps()).hasSize(3);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          1 + mas*x   | f, at column 5 (1 + >>>mas*x): unknown name 'mas'; did you mean 'mass'?
          coz(x)      | column 1 (>>>coz(x)): unknown function 'coz'; did you mean 'cos'?
          2x          | column 2 (2>>>x): found 'x'; put an operator
          (x + 1      | column 7 ((x + 1>>>): the formula ends; close the (
          x + 1)      | no ( is open
          x + * 2     | column 5
          ""          | the formula ends; give a number
          c[4]        | c has 4 entries
          c[1.5]      | give a whole number
          x[1]        | x is one number
          mass(x)     | mass is no function
          exp         | exp is a function
          dot(x)      | write dot(a, b)
          exp([x, 1]) | exp needs a number
          [x, 1] + 1  | a vector and a number cannot be added
          [x, 1]      | the whole formula needs a number
          x = 2; x    | x has a meaning already
          x – 1       | type the plain signs
          x² + 1      | type the plain signs
          1e999       | too large
          """)
  void aTypingErrorIsShownWithItsPlace(String text, String message) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aFormulaPastALimitIsRefused() {
    assertThatThrownBy(() -> parse("x+".repeat(10_000) + "x"))
        .hasMessageContaining("keep to 20000");
    for (String opening : List.of("(", "-", "x^", "exp(", "[")) {
      assertThatThrownBy(() -> parse(opening.repeat(4_000))).hasMessageContaining("100 deep");
    }
    assertThatThrownBy(() -> parse("v = [x, mass]; v" + "*x".repeat(6_000)))
        .hasMessageContaining("more than 10000 operations");
    assertThat(parse("x+".repeat(9_000) + "x").gradient(1)).containsExactly(9_001);
  }

  @Provide
  Arbitrary<String> texts() {
    Arbitrary<String> words =
        Arbitraries.of(
            "x mass c[1] c d = ; 0 1 2.5 1e9 pi + + - * * / ^ ** ( ( ) ) [ ] , exp( dot( log( ` \n"
                .split(" "));
    return Arbitraries.frequencyOf(
            Tuple.of(20, words), Tuple.of(1, Arbitraries.strings().ofMaxLength(3)))
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  @Property(tries = 3_000, seed = "1")
  void anyTextIsAFormulaOrGetsOneLineWithAPlace(@ForAll("texts") String text) {
    try {
      Formula formula = parse(text);
      double[] given = new double[formula.inputs().size()];
      assertThat(formula.gradient(given)).hasSameSizeAs(given);
    } catch (BadInputException e) {
      assertThat(e.getMessage()).contains("column", ">>>").doesNotContain("\n", "\r", "`");
    }
  }
}
