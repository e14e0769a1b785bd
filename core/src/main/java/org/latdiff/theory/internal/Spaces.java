package org.latdiff.theory.internal;

import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.StandardSpace;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;

/** Ties what a theory says of its fields and symmetries to the spaces that implement them. */
public final class Spaces {
  /** A theory whose fields are of a kind that no {@link Geometry} names. */
  public interface Own {
    /** Its fields. */
    FieldSpace space();
  }

  private Spaces() {}

  /** The fields of a theory. */
  public static FieldSpace of(Theory theory) {
    return theory instanceof Own own
        ? own.space()
        : of(theory.geometry(), theory.lattice(), theory.components());
  }

  /** The fields that a geometry names. */
  public static FieldSpace of(Geometry geometry, Lattice lattice, int components) {
    return StandardSpace.of(geometry.name(), lattice, components);
  }

  /** One of a row of fixed random fields, on which measurements can be told apart. */
  public static double[] probe(Theory theory, int number) {
    return of(theory).hot(Rng.of(0, "column probe", number));
  }

  /** Generators of a symmetry; none if it does not act, or exchanges axes that all differ. */
  public static List<Transformation> generators(Symmetry symmetry, Theory theory, Rng random) {
    FieldSpace space = of(theory);
    Lattice lattice = theory.lattice();
    IntStream axes = IntStream.range(0, lattice.dimension());
    return switch (symmetry) {
      case SIGN_FLIP -> List.of(space.signFlip());
      case TRANSLATION -> axes.mapToObj(axis -> space.translation(axis, 1)).toList();
      case REFLECTION -> axes.mapToObj(space::reflection).toList();
      case AXIS_EXCHANGE ->
          axes.filter(axis -> axis > 0 && lattice.extent(axis) == lattice.extent(0))
              .mapToObj(space::exchange)
              .toList();
      case GLOBAL_ROTATION -> space.globalRotation(random).stream().toList();
      case GAUGE -> space.gaugeTransformation(random).stream().toList();
    };
  }
}
