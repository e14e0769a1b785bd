package org.latdiff.space.internal;

import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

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

  /** Each site takes the values of another, in an array that holds whole lattices end to end. */
  static Transformation ofSites(Lattice lattice, IntUnaryOperator source) {
    int volume = lattice.volume();
    return linear(each((field, i) -> field[i / volume * volume + source.applyAsInt(i % volume)]));
  }

  /** Adds to each value, which leaves tangents as they are. */
  static Transformation shift(IntToDoubleFunction amount) {
    return new Transformation(
        each((field, i) -> field[i] + amount.applyAsDouble(i)), vector -> vector);
  }

  /** This linear transformation, and then another that is given entry by entry. */
  Transformation thenEach(ToDoubleBiFunction<double[], Integer> entry) {
    return linear(field -> each(entry).apply(onField.apply(field)));
  }

  private static UnaryOperator<double[]> each(ToDoubleBiFunction<double[], Integer> entry) {
    return field ->
        IntStream.range(0, field.length).mapToDouble(i -> entry.applyAsDouble(field, i)).toArray();
  }
}
