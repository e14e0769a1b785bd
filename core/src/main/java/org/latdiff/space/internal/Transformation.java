package org.latdiff.space.internal;

import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * An element of a symmetry group.
 *
 * @param onField its action on a field
 * @param onVector its action on a force or a score
 */
public record Transformation(UnaryOperator<double[]> onField, UnaryOperator<double[]> onVector) {
  static Transformation linear(UnaryOperator<double[]> map) {
    return new Transformation(map, map);
  }

  /** A linear one that is given entry by entry. */
  static Transformation entrywise(ToDoubleBiFunction<double[], Integer> entry) {
    return linear(each(entry));
  }

  /** Adds to each value, which leaves tangents as they are. */
  static Transformation shift(IntToDoubleFunction amount) {
    return new Transformation(
        each((field, i) -> field[i] + amount.applyAsDouble(i)), vector -> vector);
  }

  private static UnaryOperator<double[]> each(ToDoubleBiFunction<double[], Integer> entry) {
    return field ->
        IntStream.range(0, field.length).mapToDouble(i -> entry.applyAsDouble(field, i)).toArray();
  }
}
