package org.latdiff.theory.internal;

import java.util.Arrays;
import org.latdiff.internal.util.Angles;
import org.latdiff.internal.util.Rng;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Theory;

/** What HMC and the sampler need to know about a geometry. */
public final class Fields {
  /** The float nearest to π lies outside [−π, π). */
  private static final float BELOW_PI = Math.nextDown((float) Math.PI);

  private Fields() {}

  /** A disordered field: uniform on the circle, standard normal on the line. */
  public static double[] hot(Theory theory, Rng random) {
    double[] field = new double[theory.fieldSize()];
    boolean circle = theory.geometry().isCircle();
    for (int i = 0; i < field.length; i++) {
      field[i] = circle ? random.uniform(-Math.PI, Math.PI) : random.gaussian();
    }
    return field;
  }

  /** An ordered field: every angle 0, or every real value 1. */
  public static double[] cold(Theory theory) {
    double[] field = new double[theory.fieldSize()];
    Arrays.fill(field, theory.geometry().isCircle() ? 0 : 1);
    return field;
  }

  /** Wraps angles to one turn, and leaves real values alone. */
  public static void normalise(Geometry geometry, double[] field) {
    if (geometry.isCircle()) {
      Angles.wrap(field);
    }
  }

  /** A stored field in double precision. */
  public static double[] widened(float[] stored) {
    double[] field = new double[stored.length];
    for (int i = 0; i < field.length; i++) {
      field[i] = stored[i];
    }
    return field;
  }

  /** The field as an ensemble stores it. */
  public static float[] stored(Geometry geometry, double[] field) {
    double[] normal = field.clone();
    normalise(geometry, normal);
    float limit = geometry.isCircle() ? BELOW_PI : Float.POSITIVE_INFINITY;
    float[] stored = new float[field.length];
    for (int i = 0; i < stored.length; i++) {
      stored[i] = Math.max(-limit, Math.min(limit, (float) normal[i]));
    }
    return stored;
  }
}
