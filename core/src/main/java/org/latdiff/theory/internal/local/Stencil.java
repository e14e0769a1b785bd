package org.latdiff.theory.internal.local;

import static org.latdiff.kernel.internal.ChainKernel.CHAINS;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.latdiff.formula.internal.Input;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.sites.Offsets;
import org.latdiff.theory.internal.update.Colouring;

/**
 * Where the rows of a field lie, and which of them each sum of a {@link LocalAction} adds up. The
 * components follow one another, and a row of zeros comes last.
 */
final class Stencil {
  /** Sites at a time, whose slots then stay in the nearest cache. */
  static final int RUN = 32;

  private final LocalAction action;
  private final int volume;
  private final Colouring order;
  private final List<int[]> starts;

  Stencil(LocalAction action) {
    Lattice lattice = action.space().lattice();
    List<List<Integer>> offsets = ways(action);
    this.action = action;
    this.volume = lattice.volume();
    this.order =
        new Colouring(
            lattice,
            offsets.size(),
            (site, way) -> Offsets.reached(lattice, site, offsets.get(way)),
            RUN);
    this.starts = action.sums().stream().map(reads -> table(lattice, reads)).toList();
  }

  /** A term that cancels may leave a site reading another that does not read it. */
  private static List<List<Integer>> ways(LocalAction action) {
    Lattice lattice = action.space().lattice();
    List<Integer> here = Offsets.reduced(lattice, List.of());
    return action.neighbours().stream()
        .flatMap(offset -> Stream.of(offset, Offsets.between(lattice, offset, here)))
        .distinct()
        .toList();
  }

  /** Whether the sites can be coloured, and the rows and tables fit their arrays. */
  static boolean suits(LocalAction action) {
    long rows = (long) action.space().lattice().volume() * action.components();
    int ways = ways(action).size();
    return ways <= Colouring.MOST_WAYS && rows * Math.max(CHAINS, ways + 1) < 1 << 29;
  }

  /** The kernel adds rows in pairs, so an odd number is made up with the zeros. */
  private int[] table(Lattice lattice, List<Input> reads) {
    int terms = (reads.size() + 1) / 2 * 2;
    int[] table = new int[volume * terms];
    Arrays.fill(table, CHAINS * (rows() - 1));
    for (int site = 0; site < volume; site++) {
      for (int k = 0; k < reads.size(); k++) {
        Input read = reads.get(k);
        table[order.place(site) * terms + k] =
            CHAINS * row(Offsets.reached(lattice, site, read.indices()), read.component());
      }
    }
    return table;
  }

  LocalAction action() {
    return action;
  }

  int volume() {
    return volume;
  }

  int rows() {
    return volume * action.components() + 1;
  }

  int row(int site, int component) {
    return component * volume + order.place(site);
  }

  List<Colouring.Run> runs() {
    return order.runs();
  }

  /** For each place in turn, where the rows of one sum begin. */
  int[] starts(int sum) {
    return starts.get(sum);
  }
}
