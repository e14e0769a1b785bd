package org.latdiff.theory.internal.update;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/**
 * An order of the sites in which long runs hold no two neighbours, so that a run can be updated at
 * once. Even extents give a chequerboard, and odd ones need a few more colours.
 */
public final class Colouring {
  /** With more, the colours might not fit the bits of a long. */
  public static final int MOST_WAYS = 63;

  /** Some successive places whose sites have one colour. */
  public record Run(int first, int length) {}

  private final int ways;
  private final IntBinaryOperator neighbour;
  private final int[] places;
  private final List<Run> runs = new ArrayList<>();

  /** For the nearest neighbours, along those axes on which a site is not its own. */
  public Colouring(Lattice lattice, int longestRun) {
    this(lattice, 2 * axes(lattice).length, nearest(lattice, axes(lattice)), longestRun);
  }

  /** For up to {@link #MOST_WAYS} neighbours of each site, of each of which it is one in turn. */
  public Colouring(Lattice lattice, int ways, IntBinaryOperator neighbour, int longestRun) {
    this.ways = ways;
    this.neighbour = neighbour;
    this.places = new int[lattice.volume()];
    // Each site takes the first colour that no earlier neighbour has.
    byte[] colours = new byte[places.length];
    for (int site = 0; site < places.length; site++) {
      long taken = 0;
      for (int way = 0; way < ways(); way++) {
        int other = neighbour(site, way);
        taken |= other < site ? 1L << colours[other] : 0;
      }
      colours[site] = (byte) Long.numberOfTrailingZeros(~taken);
    }
    int end = 0;
    for (int colour = 0; end < places.length; colour++) {
      int start = end;
      for (int site = 0; site < places.length; site++) {
        if (colours[site] == colour) {
          places[site] = end++;
        }
      }
      for (int first = start; first < end; first += longestRun) {
        runs.add(new Run(first, Math.min(longestRun, end - first)));
      }
    }
  }

  public static int[] axes(Lattice lattice) {
    return IntStream.range(0, lattice.dimension()).filter(a -> lattice.extent(a) > 1).toArray();
  }

  /** The neighbours of a site, among which an extent of 2 counts the same one twice. */
  public int ways() {
    return ways;
  }

  public int neighbour(int site, int way) {
    return neighbour.applyAsInt(site, way);
  }

  /** Forward and then backward, along each of these axes. */
  private static IntBinaryOperator nearest(Lattice lattice, int[] axes) {
    return (site, way) ->
        way % 2 == 0 ? lattice.forward(site, axes[way / 2]) : lattice.backward(site, axes[way / 2]);
  }

  public int place(int site) {
    return places[site];
  }

  /** For each place in turn, where the rows of its neighbours begin, if each is this long. */
  public int[] neighbourRows(int length) {
    int[] starts = new int[places.length * ways()];
    for (int site = 0; site < places.length; site++) {
      for (int way = 0; way < ways(); way++) {
        starts[places[site] * ways() + way] = length * places[neighbour(site, way)];
      }
    }
    return starts;
  }

  public List<Run> runs() {
    return runs;
  }
}
