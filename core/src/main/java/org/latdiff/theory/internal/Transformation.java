package org.latdiff.theory.internal;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.internal.util.Rng;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;

/**
 * An element of a symmetry group.
 *
 * @param onField its action on a field
 * @param onVector its action on a force or a score
 */
public record Transformation(UnaryOperator<double[]> onField, UnaryOperator<double[]> onVector) {
  private static Transformation linear(UnaryOperator<double[]> map) {
    return new Transformation(map, map);
  }

  /** Generators of one family; none for an exchange of axes that all differ in extent. */
  public static List<Transformation> generators(Symmetry symmetry, Theory theory, Rng random) {
    Lattice lattice = theory.lattice();
    IntStream axes = IntStream.range(0, lattice.dimension());
    return switch (symmetry) {
      case SIGN_FLIP ->
          List.of(linear(field -> Arrays.stream(field).map(value -> -value).toArray()));
      case TRANSLATION -> axes.mapToObj(axis -> translation(lattice, axis, 1)).toList();
      case REFLECTION -> axes.mapToObj(axis -> reflection(theory, axis)).toList();
      case AXIS_EXCHANGE ->
          axes.filter(axis -> axis > 0 && lattice.extent(axis) == lattice.extent(0))
              .mapToObj(axis -> exchange(theory, axis))
              .toList();
      case GLOBAL_ROTATION -> List.of(rotation(random.uniform(0.5, 2.5)));
      case GAUGE ->
          List.of(
              gauge(
                  lattice,
                  IntStream.range(0, lattice.volume())
                      .mapToDouble(site -> random.gaussian())
                      .toArray()));
    };
  }

  private static Transformation rotation(double angle) {
    return new Transformation(
        field -> Arrays.stream(field).map(value -> value + angle).toArray(), vector -> vector);
  }

  /** A shift by some sites along one axis. */
  public static Transformation translation(Lattice lattice, int axis, int sites) {
    int volume = lattice.volume();
    return linear(
        field ->
            build(field, i -> field[i / volume * volume + lattice.step(i % volume, axis, sites)]));
  }

  /** A link along the mirrored axis is reversed, and so starts from its other end. */
  private static Transformation reflection(Theory theory, int axis) {
    Lattice lattice = theory.lattice();
    int volume = lattice.volume();
    return linear(
        field ->
            build(
                field,
                i -> {
                  int image =
                      lattice.step(i % volume, axis, -2 * lattice.coordinate(i % volume, axis));
                  return theory.geometry() == Geometry.ANGLE_LINKS && i / volume == axis
                      ? -field[axis * volume + lattice.backward(image, axis)]
                      : field[i / volume * volume + image];
                }));
  }

  private static Transformation exchange(Theory theory, int axis) {
    Lattice lattice = theory.lattice();
    int volume = lattice.volume();
    return linear(
        field ->
            build(
                field,
                i -> {
                  int gap =
                      lattice.coordinate(i % volume, axis) - lattice.coordinate(i % volume, 0);
                  int image = lattice.step(lattice.step(i % volume, 0, gap), axis, -gap);
                  int own = i / volume;
                  int direction =
                      theory.geometry() != Geometry.ANGLE_LINKS || own == axis
                          ? 0
                          : own == 0 ? axis : own;
                  return field[direction * volume + image];
                }));
  }

  /** With a whole turn added to some links, which must change nothing either. */
  private static Transformation gauge(Lattice lattice, double[] omega) {
    int volume = lattice.volume();
    return new Transformation(
        links ->
            build(
                links,
                i ->
                    links[i]
                        + omega[i % volume]
                        - omega[lattice.forward(i % volume, i / volume)]
                        + 2 * Math.PI * (i % 3 - 1)),
        vector -> vector);
  }

  private static double[] build(double[] like, IntToDoubleFunction entry) {
    return IntStream.range(0, like.length).mapToDouble(entry).toArray();
  }
}
