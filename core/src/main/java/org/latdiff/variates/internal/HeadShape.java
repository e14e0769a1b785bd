package org.latdiff.variates.internal;

import org.latdiff.util.internal.Require;

/**
 * The sizes of a network of heads, and the scales of the fields that it was made for.
 *
 * @param width the units of a layer
 * @param depth the layers after the one that sees far; for links, the rounds of staples
 * @param spread the root mean square of a real field
 * @param reach the longest of its smearings, in sites
 */
public record HeadShape(int width, int depth, double spread, double reach) {
  /** Refuses sizes that no training gives. */
  public HeadShape {
    Require.inRange("`width`", width, 1, 64);
    Require.inRange("`depth`", depth, 0, 16);
    Require.positive("the spread of the fields", spread);
    Require.above("the reach of the heads", reach, 0.5, 1000);
  }
}
