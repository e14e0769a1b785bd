package org.latdiff.network.internal.features;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.Arrays;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;

/**
 * Features of plaquette angles in two dimensions: the sine and cosine of every Wilson loop with up
 * to eight links. Noise on the links damps a loop by its perimeter, so these make up most of the
 * score.
 */
public final class SmallLoops implements Features {
  /**
   * The plaquettes within each loop, as steps along the two axes. The second loop goes round twice.
   */
  private static final int[][][] SHAPES = {
    {{0, 0}},
    {{0, 0}, {0, 0}},
    {{0, 0}, {1, 0}},
    {{0, 0}, {0, 1}},
    {{-1, 0}, {0, 0}, {1, 0}},
    {{0, -1}, {0, 0}, {0, 1}},
    {{0, 0}, {1, 0}, {0, 1}, {1, 1}},
    {{0, 0}, {1, 0}, {0, 1}},
    {{0, 0}, {1, 0}, {1, 1}},
    {{0, 0}, {0, 1}, {1, 1}},
    {{1, 0}, {0, 1}, {1, 1}}
  };

  /** Floats in the sines of one site, and so too in its cosines. */
  private static final int PART = SHAPES.length * LANES;

  /** For each site and loop, where its plaquettes begin in a field. */
  private final int[][][] starts;

  private final Rows angles = new Rows(PART);
  private final Rows sines = new Rows(PART);
  private final Rows cosines = new Rows(PART);
  private final Rows slopes;

  /** On this lattice. */
  public SmallLoops(Lattice lattice) {
    this.starts = new int[lattice.volume()][][];
    Arrays.setAll(
        starts,
        site ->
            Arrays.stream(SHAPES)
                .map(
                    shape ->
                        Arrays.stream(shape)
                            .mapToInt(
                                to -> lattice.step(lattice.step(site, 0, to[0]), 1, to[1]) * LANES)
                            .toArray())
                .toArray(int[][]::new));
    this.slopes = new Rows(lattice.volume() * 2 * PART);
  }

  @Override
  public int count() {
    return 2 * SHAPES.length;
  }

  private void sumLoops(Rows field, int site) {
    for (int loop = 0; loop < SHAPES.length; loop++) {
      int[] within = starts[site][loop];
      KERNEL.copy(field, within[0], angles, loop * LANES, LANES);
      for (int k = 1; k < within.length; k++) {
        KERNEL.add(angles, loop * LANES, field, within[k], angles, loop * LANES, LANES);
      }
    }
  }

  @Override
  public void forward(Rows field, Rows features) {
    for (int site = 0; site < starts.length; site++) {
      int at = site * 2 * PART;
      sumLoops(field, site);
      KERNEL.sinCos(angles, sines, cosines, PART);
      KERNEL.copy(sines, 0, features, at, PART);
      KERNEL.copy(cosines, 0, features, at + PART, PART);
      KERNEL.copy(cosines, 0, slopes, at, PART);
      KERNEL.scale(-1, sines, 0, slopes, at + PART, PART);
    }
  }

  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    for (int site = 0; site < starts.length; site++) {
      sumLoops(fieldTangent, site);
      for (int at = site * 2 * PART; at < (site + 1) * 2 * PART; at += PART) {
        KERNEL.multiply(angles, 0, slopes, at, featuresTangent, at, PART);
      }
    }
  }
}
