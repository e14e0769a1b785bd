package org.latdiff.network.internal.score;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.features.SmallLoops;
import org.latdiff.network.internal.lanes.UNet;
import org.latdiff.network.internal.layers.GroupNorm;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/**
 * The paper's U-Net.
 *
 * @param widths channels at each resolution, from the finest
 * @param depth residual layers after the way up
 * @param loops whether it sees the small loops of a gauge field, and not each plaquette alone
 * @param odd whether it is antisymmetrised: the paper's Z2
 * @param periodic whether its padding is circular: the paper's T
 * @param frequencies of the Fourier embedding of time
 */
public record UNetArchitecture(
    List<Integer> widths,
    int depth,
    boolean loops,
    boolean odd,
    boolean periodic,
    List<Double> frequencies)
    implements Architecture {
  private static final List<Integer> USUAL_WIDTHS = List.of(16, 32, 64);

  /** Refuses values out of range. */
  public UNetArchitecture {
    Require.inRange("the number of widths", widths.size(), 1, 6);
    widths.forEach(width -> Require.inRange("a width", width, 1, 512));
    Require.inRange("depth", depth, 0, 16);
    Require.inRange("the number of frequencies", frequencies.size(), 0, 256);
  }

  /** Up to three levels, none coarser than four sites across. */
  public static List<Integer> usualWidths(Lattice lattice) {
    int levels = 1;
    while (levels < USUAL_WIDTHS.size() && halves(lattice, levels, levels == 1 ? 2 : 4)) {
      levels++;
    }
    return USUAL_WIDTHS.subList(0, levels);
  }

  private static boolean halves(Lattice lattice, int times, int leastExtent) {
    return Arrays.stream(lattice.extents())
        .allMatch(extent -> extent % (1 << times) == 0 && extent >> times >= leastExtent);
  }

  /** The shifts that it commutes with, if periodic, are the multiples of this. */
  public int stride() {
    return 1 << (widths.size() - 1);
  }

  @Override
  public void checkRunsOn(Lattice trained, Lattice lattice) {
    if (lattice.dimension() < 1 || lattice.dimension() > 4) {
      throw new BadInputException(
          "a U-Net needs a lattice with 1 to 4 extents; use `net` mlp or local");
    }
    if (!halves(lattice, widths.size() - 1, 1)) {
      throw new BadInputException(
          Text.format(
              "a U-Net of widths %s cannot halve the lattice %s; use extents that are multiples of"
                  + " %d, fewer widths, or `net` local",
              widths, lattice, stride()));
    }
  }

  /**
   * Normalising two numbers leaves only the sign of their difference, and three an angle. Either
   * tears the flow.
   */
  @Override
  public void checkTrainsOn(Lattice lattice) {
    checkRunsOn(lattice, lattice);
    int sites = lattice.volume() >> (lattice.dimension() * (widths.size() - 1));
    int numbers = sites * GroupNorm.channelsInAGroup(widths.get(widths.size() - 1));
    if (numbers == 2 || numbers == 3) {
      throw new BadInputException(
          Text.format(
              "a U-Net of widths %s halves the lattice %s until it normalises groups of only %d"
                  + " numbers, which tears the flow; give fewer `widths`, or end them with 16 or"
                  + " more",
              widths, lattice, numbers));
    }
  }

  @Override
  public ScoreNetwork build(
      FieldView view, Lattice lattice, NoiseScale scale, Parameters parameters) {
    Features features =
        loops ? new SmallLoops(lattice) : PaperNetworks.features(view, lattice, scale);
    int outputs = view.paperOutputs();
    UNet net =
        new UNet(parameters, lattice, features, frequencies, widths, depth, periodic, outputs);
    return PaperNetworks.around(net, view, lattice, odd);
  }

  @Override
  public Lattice smallestLike(Lattice trained) {
    return Lattice.of(Arrays.stream(trained.extents()).map(extent -> stride()).toArray());
  }

  @Override
  public Set<Symmetry> symmetries() {
    return odd ? Set.of(Symmetry.GAUGE, Symmetry.SIGN_FLIP) : Set.of(Symmetry.GAUGE);
  }

  @Override
  public int passes() {
    return odd ? 2 : 1;
  }

  @Override
  public int rowsPerSite(boolean training) {
    // Each level has half the sites of the one above, or fewer.
    double rows =
        IntStream.range(0, widths.size())
            .mapToDouble(level -> widths.get(level) / StrictMath.pow(2, level))
            .sum();
    return (int) ((training ? 24 : 14) * rows)
        + (training ? 6 : 5) * depth * widths.get(0)
        + (loops ? 96 : 32);
  }
}
