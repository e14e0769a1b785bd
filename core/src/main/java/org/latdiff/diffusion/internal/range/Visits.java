package org.latdiff.diffusion.internal.range;

import java.util.List;
import org.latdiff.lattice.Lattice;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * How training shares its batches among lattices. A field of a larger one costs more and teaches
 * more, so the odds fall as the root of the volume.
 */
public final class Visits {
  private Visits() {}

  private static double[] odds(List<Lattice> lattices) {
    return lattices.stream().mapToDouble(lattice -> 1 / Math.sqrt(lattice.volume())).toArray();
  }

  /** The place of one of them in the list. */
  public static int pick(List<Lattice> lattices, Rng random) {
    double[] odds = odds(lattices);
    double rest = random.uniform() * Sums.total(odds);
    int k = 0;
    while (k < odds.length - 1 && rest >= odds[k]) {
      rest -= odds[k++];
    }
    return k;
  }

  /** The mean volume of those that are picked. */
  public static long meanVolume(List<Lattice> lattices) {
    double[] odds = odds(lattices);
    double[] volumes = lattices.stream().mapToDouble(Lattice::volume).toArray();
    return Math.round(Sums.dot(odds, volumes) / Sums.total(odds));
  }
}
