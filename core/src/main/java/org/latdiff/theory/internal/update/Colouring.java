package org.latdiff.theory.internal.update;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;

/**
 * An order of the sites in which long runs hold no two neighbours, so that a run can be updated at
 * once. Even extents give a chequerboard, and odd ones need a few more colours.
 */
public final class Colouring {
  /** Some successive places whose sites have one colour. */
  public record Run(int first, int length) {}

  private final Lattice lattice;

  /** Those along which a site is not its own neighbour. */
  private final int[] axes;

  private final int[] places;
  private final List<Run> runs = new ArrayList<>();

  public Colouring(Lattice lattice, int longestRun) {
    this.lattice = lattice;
    this.axes = axes(lattice);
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
    return 2 * axes.length;
  }

  public int neighbour(int site, int way) {
    int axis = axes[way / 2];
    return way % 2 == 0 ? lattice.forward(site, axis) : lattice.backward(site, axis);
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
