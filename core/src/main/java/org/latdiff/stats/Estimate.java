package org.latdiff.stats;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalDouble;
import java.util.OptionalInt;

/** A Monte Carlo estimate with its standard error. It prints as {@code 0.6172(19)}. */
public final class Estimate {
  private final double value;
  private final double error;
  private final OptionalDouble tauInt;
  private final OptionalInt window;

  private Estimate(double value, double error, OptionalDouble tauInt, OptionalInt window) {
    this.value = value;
    this.error = error;
    this.tauInt = tauInt;
    this.window = window;
  }

  /** An estimate from independent samples. */
  public static Estimate of(double value, double error) {
    return new Estimate(value, error, OptionalDouble.empty(), OptionalInt.empty());
  }

  /** An estimate from a Markov chain. */
  public static Estimate ofChain(double value, double error, double tauInt, int window) {
    return new Estimate(value, error, OptionalDouble.of(tauInt), OptionalInt.of(window));
  }

  /** The central value. */
  public double value() {
    return value;
  }

  /** One standard error, or NaN if the data cannot give one, as when they never changed. */
  public double error() {
    return error;
  }

  /** For a chain, the integrated autocorrelation time; ½ means no correlation. */
  public OptionalDouble tauInt() {
    return tauInt;
  }

  /** For a chain, the last lag that entered {@link #tauInt}. */
  public OptionalInt window() {
    return window;
  }

  /**
   * Two digits of the error in brackets, counted in the last digits of the value. A number that is
   * very small or large has a power of ten, as in {@code 2.832(60)e-6}.
   */
  @Override
  public String toString() {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "no value" : Double.toString(value);
    }
    if (!(error > 0 && Double.isFinite(error))) {
      BigDecimal alone = new BigDecimal(value, new MathContext(6)).stripTrailingZeros();
      int power = power(alone, 0);
      return alone.movePointLeft(power).toPlainString() + suffix(power) + " (no error)";
    }
    BigDecimal rounded = new BigDecimal(error, new MathContext(2));
    int decimals = rounded.scale() - rounded.precision() + 2;
    BigDecimal central = new BigDecimal(value).setScale(decimals, RoundingMode.HALF_EVEN);
    int power = power(central.abs().max(rounded), decimals);
    BigDecimal shown = rounded.setScale(decimals, RoundingMode.HALF_EVEN).scaleByPowerOfTen(-power);
    // An error that straddles the decimal point keeps it: 28.0(1.3).
    String digits =
        shown.compareTo(BigDecimal.ONE) < 0
            ? shown.unscaledValue().toString()
            : shown.toPlainString();
    return central.scaleByPowerOfTen(-power).toPlainString() + "(" + digits + ")" + suffix(power);
  }

  /** The power of ten to take out, where four zeros or more would only mark the place. */
  private static int power(BigDecimal number, int decimals) {
    int leading = number.precision() - number.scale() - 1;
    return number.signum() != 0 && (leading < -4 || decimals <= -4 || leading > 15) ? leading : 0;
  }

  private static String suffix(int power) {
    return power == 0 ? "" : "e" + power;
  }
}
