package org.latdiff.diffusion.internal;

import java.util.Arrays;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Example;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The variables x in which a theory's fields diffuse. By default they are the fields themselves.
 * The change of variables must leave the Jacobian of a flow as it is. Threads share a chart.
 */
public interface Chart {
  /** The plugin of a theory that has variables of its own, in which shaped noise is white. */
  interface Shaped {
    /** Those variables. */
    Chart shaped(Theory theory);
  }

  /** The fields themselves. */
  record Direct(Theory theory, FieldView view) implements Chart {}

  /** A real field less a constant, for one whose mean would dwarf its fluctuations. */
  record Centred(Theory theory, double centre) implements Chart {
    /** Refuses a NaN. */
    public Centred {
      Require.finite("the centre of the fields", centre);
    }

    @Override
    public FieldView view() {
      return StandardView.VALUES;
    }

    @Override
    public void encode(Example example, double[] x, double[] force) {
      System.arraycopy(pointOf(example.field()), 0, x, 0, x.length);
      example.force(theory, force);
    }

    @Override
    public double[] pointOf(double[] field) {
      return Arrays.stream(field).map(value -> value - centre).toArray();
    }

    @Override
    public double[] decode(double[] start, double[] x) {
      return Arrays.stream(x).map(value -> value + centre).toArray();
    }
  }

  /** The theory. */
  Theory theory();

  /** What networks see of x. */
  FieldView view();

  /** The space of x. */
  default FieldSpace space() {
    return Spaces.of(theory());
  }

  /** The point x of a field, and the force −∂S/∂x there. */
  default void encode(Example example, double[] x, double[] force) {
    System.arraycopy(example.field(), 0, x, 0, x.length);
    example.force(theory(), force);
  }

  /** The point x at which a trajectory from this field begins. */
  default double[] startAt(double[] field) {
    return field.clone();
  }

  /** The point x of a field of the theory, where {@link #startAt} takes one of the prior. */
  default double[] pointOf(double[] field) {
    return startAt(field);
  }

  /** The field that a trajectory from {@code start} has reached at x. */
  default double[] decode(double[] start, double[] x) {
    return x;
  }

  /** Standard noise, in the directions along which x can move. */
  default void drawNoise(Rng random, double[] noise) {
    random.gaussians(noise);
  }

  /**
   * Writes the score of the noise that was added, or anything with the same mean at the diffused
   * point, and returns its mean square.
   */
  default double scoreOfNoise(double sigma, double[] noise, double[] score) {
    Sums.scale(-1 / sigma, noise, score);
    return 1 / (sigma * sigma);
  }
}
