package org.latdiff.exchange.internal.fields;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How one element of a foreign array is stored.
 *
 * @param bytes of a real number, or of one part of a complex one
 */
public record ElementType(Kind kind, int bytes, ByteOrder order, boolean complex) {
  private static final Pattern NUMPY =
      Pattern.compile("([<>|=]?)(f(?:2|4|8|12|16)|c(?:8|16|24|32)|[iu][1248])");

  enum Kind {
    SIGNED,
    UNSIGNED,
    IEEE,
    /** The 80 bits of x86, padded: numpy's longdouble there. */
    EXTENDED
  }

  /** From numpy's description; empty unless that is of numbers. */
  public static Optional<ElementType> ofNumpy(String description) {
    Matcher match = NUMPY.matcher(description);
    if (!match.matches()) {
      return Optional.empty();
    }
    char letter = match.group(2).charAt(0);
    int bytes = Integer.parseInt(match.group(2).substring(1)) / (letter == 'c' ? 2 : 1);
    Kind kind =
        letter == 'i'
            ? Kind.SIGNED
            : letter == 'u' ? Kind.UNSIGNED : bytes > Long.BYTES ? Kind.EXTENDED : Kind.IEEE;
    return Optional.of(
        new ElementType(
            kind,
            bytes,
            match.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            letter == 'c'));
  }

  /** The bytes of a whole element. */
  public int size() {
    return complex ? 2 * bytes : bytes;
  }

  /**
   * A longdouble of 16 bytes is x86's type or IEEE's quadruple one, and the file does not say
   * which. Only the first keeps its leading bit, beside an exponent that a field could have.
   */
  public ElementType settledBy(ByteBuffer data) {
    if (kind != Kind.EXTENDED || bytes != 16) {
      return this;
    }
    for (int at = 0; at + bytes <= Math.min(data.limit(), 4096); at += bytes) {
      int exponent = (int) bits(data, at, 8, 2) & 0x7FFF;
      long mantissa = bits(data, at, 0, 8);
      boolean zero =
          exponent == 0
              && mantissa == 0
              && Math.abs((bits(data, at, 14, 2) & 0x7FFF) - 16_383) > 200;
      if (!zero && exponent != 0x7FFF && (mantissa >= 0 || Math.abs(exponent - 16_383) > 1100)) {
        return new ElementType(Kind.IEEE, bytes, order, complex);
      }
    }
    return this;
  }

  /** One real number, from a buffer in this type's byte order. */
  public double read(ByteBuffer data, int at) {
    return switch (kind) {
      case SIGNED ->
          (double) (bits(data, at, 0, bytes) << (Long.SIZE - 8 * bytes) >> (Long.SIZE - 8 * bytes));
      case UNSIGNED -> unsigned(bits(data, at, 0, bytes));
      case EXTENDED ->
          assemble(bits(data, at, 8, 2), 15, unsigned(bits(data, at, 0, 8)) * 0x1p-63, 0);
      case IEEE ->
          switch (bytes) {
            case 2 ->
                assemble(
                    bits(data, at, 0, 2) >> 10,
                    5,
                    (double) (bits(data, at, 0, 2) & 0x3FF) * 0x1p-10,
                    1);
            case 4 -> data.getFloat(at);
            case 8 -> data.getDouble(at);
            default ->
                assemble(bits(data, at, 14, 2), 15, unsigned(bits(data, at, 6, 8)) * 0x1p-64, 1);
          };
    };
  }

  /** Some bytes of a number, counted from its least significant. */
  private long bits(ByteBuffer data, int at, int from, int count) {
    long bits = 0;
    for (int i = from + count - 1; i >= from; i--) {
      bits =
          (bits << 8)
              | Byte.toUnsignedInt(
                  data.get(at + (order.equals(ByteOrder.LITTLE_ENDIAN) ? i : bytes - 1 - i)));
    }
    return bits;
  }

  private static double unsigned(long bits) {
    return bits >= 0 ? (double) bits : (double) (bits >>> 1) * 2;
  }

  /** An infinity comes out as a NaN, since either is refused. */
  private static double assemble(
      long signAndExponent, int exponentBits, double fraction, int hiddenBit) {
    int highest = (1 << exponentBits) - 1;
    int exponent = (int) signAndExponent & highest;
    double size =
        exponent == highest
            ? Double.NaN
            : Math.scalb(
                fraction + (exponent == 0 ? 0 : hiddenBit), Math.max(1, exponent) - highest / 2);
    return signAndExponent >> exponentBits == 0 ? size : -size;
  }
}
