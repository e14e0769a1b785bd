package org.latdiff.kernel.internal;

/**
 * A step that turns a unit vector n half round an axis r, to 2 r (n·r) / (r·r) − n. With h the sum
 * of its neighbours, r = coupling · h + width · (u − ½), where u is uniform in a cube. Whatever r
 * is, the step undoes itself and keeps the measure, and it is accepted by the action −coupling ·
 * n·h. With no width it is overrelaxation, which leaves the action as it is.
 *
 * @param sums h, for each component, from row 0
 * @param noise u, which is spoilt
 * @param dice the uniform numbers that decide
 * @param scratch {@link #SCRATCH} more arrays of that length
 */
@SuppressWarnings("ArrayRecordComponent")
public record Mirror(
    float coupling, float width, Rows[] sums, Rows[] noise, Rows dice, Rows[] scratch) {
  /** Their number. */
  public static final int SCRATCH = 5;

  /** Added to r·r, so that an axis of length zero reverses n. */
  static final float TINY = 1e-30f;
}
