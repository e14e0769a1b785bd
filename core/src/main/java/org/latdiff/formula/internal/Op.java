package org.latdiff.formula.internal;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.Map;
import org.latdiff.util.internal.Text;

/** The operations of a formula, each on one or two numbers. */
public enum Op {
  CONSTANT,
  INPUT,
  ADD,
  SUBTRACT,
  MULTIPLY,
  DIVIDE,
  POWER,
  /** The slope of {@link #ABS}, which a formula cannot name. */
  SIGN,
  EXP,
  LOG,
  SQRT,
  SIN,
  COS,
  TAN,
  SINH,
  COSH,
  TANH,
  ASIN,
  ACOS,
  ATAN,
  ASINH,
  ACOSH,
  ATANH,
  ABS;

  /** The functions of one number that a formula can call, by their names. */
  static Map<String, Op> functions() {
    Map<String, Op> functions = new LinkedHashMap<>();
    EnumSet.range(EXP, ABS).forEach(op -> functions.put(Text.word(op), op));
    return functions;
  }

  /** Its value, with the same bits on every machine. A function of one number ignores b. */
  public double apply(double a, double b) {
    return switch (this) {
      case CONSTANT, INPUT -> throw new IllegalStateException(this + " has no operands");
      case ADD -> a + b;
      case SUBTRACT -> a - b;
      case MULTIPLY -> a * b;
      case DIVIDE -> a / b;
      case POWER -> StrictMath.pow(a, b);
      case SIGN -> Math.signum(a);
      case EXP -> StrictMath.exp(a);
      case LOG -> StrictMath.log(a);
      case SQRT -> Math.sqrt(a);
      case SIN -> StrictMath.sin(a);
      case COS -> StrictMath.cos(a);
      case TAN -> StrictMath.tan(a);
      case SINH -> StrictMath.sinh(a);
      case COSH -> StrictMath.cosh(a);
      case TANH -> StrictMath.tanh(a);
      case ASIN -> StrictMath.asin(a);
      case ACOS -> StrictMath.acos(a);
      case ATAN -> StrictMath.atan(a);
      case ASINH ->
          Math.copySign(StrictMath.log1p(Math.abs(a) + a * a / (1 + Math.sqrt(1 + a * a))), a);
      case ACOSH -> StrictMath.log1p(a - 1 + Math.sqrt(a - 1) * Math.sqrt(a + 1));
      case ATANH -> (StrictMath.log1p(a) - StrictMath.log1p(-a)) / 2;
      case ABS -> Math.abs(a);
    };
  }
}
