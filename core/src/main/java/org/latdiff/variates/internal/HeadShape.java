package org.latdiff.variates.internal;

import java.util.List;
import org.latdiff.util.internal.Require;

/**
 * The sizes of a network of heads, and the scales of the fields that it was made for.
 *
 * @param width the units of a layer
 * @param depth the layers after the one that sees far; for links, the rounds of staples
 * @param spread the root mean square of a real field about its centre
 * @param reach the longest of its smearings, in sites
 * @param centre what is taken from a real field before its heads see it
 * @param stretches the factor on each smearing along each axis; none if the axes are alike
 */
public record HeadShape(
    int width, int depth, double spread, double reach, double centre, List<Double> stretches) {
  /** For fields that are seen as they are. */
  public HeadShape(int width, int depth, double spread, double reach) {
    this(width, depth, spread, reach, 0, List.of());
  }

  /** Refuses sizes that no training gives. */
  public HeadShape {
    Require.inRange("`width`", width, 1, 64);
    Require.inRange("`depth`", depth, 0, 16);
    Require.positive("the spread of the fields", spread);
    Require.above("the reach of the heads", reach, 0.5, 1000);
    Require.finite("the centre of the fields", centre);
    stretches.forEach(factor -> Require.above("the stretch of an axis", factor, 0.01, 100));
  }

  /** The factor on each smearing along an axis. */
  public double stretch(int axis) {
    return axis < stretches.size() ? stretches.get(axis) : 1;
  }
}
