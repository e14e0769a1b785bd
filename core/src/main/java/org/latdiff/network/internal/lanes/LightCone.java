package org.latdiff.network.internal.lanes;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latdiff.kernel.internal.Rows;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.layers.Neighbours;
import org.latdiff.network.internal.layers.Readout;
import org.latdiff.network.internal.layers.SiteLayer;
import org.latdiff.theory.internal.symmetry.Neighbourhood;

/**
 * The exact trace of a {@link LocalNetwork}, at a cost linear in the volume.
 *
 * <p>Each layer moves a change by one step to a neighbour. So with n layers to go, only changes
 * within n steps of the source can still come back to it, and tangents need carrying over that
 * shrinking diamond alone. Displacements are sites of the torus, so those that wrap onto each other
 * are one.
 */
final class LightCone {
  /**
   * The diamond after one layer.
   *
   * @param sites for each displacement, the site that lies so far from each source
   * @param own for each displacement, where its tangent lies in the stage before
   * @param around for each shell, the same for its neighbours
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Stage(List<Integer> displacements, int[][] sites, int[] own, int[][] around) {}

  private final Lattice lattice;
  private final Features.Local features;
  private final SiteLayer entry;
  private final List<SiteLayer> layers;
  private final Readout readout;
  private final int block;

  /** The displacements of each shell. */
  private final int[][] shells;

  private final int depth;

  /**
   * Where the features are linear, the entry's matrix times their response at each displacement.
   */
  private final Rows fixedSeeds;

  private final List<Stage> stages = new ArrayList<>();

  /**
   * For each stage, a block of zeros that stands for any missing tangent, and then the tangents.
   */
  private final Rows[] tangents;

  private final Rows scratch;

  LightCone(
      Lattice lattice,
      Neighbourhood around,
      Features.Local features,
      SiteLayer entry,
      List<SiteLayer> layers,
      int depth,
      Readout readout,
      int block) {
    this.lattice = lattice;
    this.features = features;
    this.entry = entry;
    this.layers = List.copyOf(layers);
    this.readout = readout;
    this.block = block;
    this.depth = depth;
    this.shells = new int[around.shells().size()][];
    Arrays.setAll(shells, shell -> around.displacements(shell, lattice));
    this.scratch = new Rows(Math.max((1 + shells.length) * block, features.count() * LANES));
    this.tangents = new Rows[layers.size() + 1];

    Map<Integer, int[]> translations = new HashMap<>();
    List<Integer> before = List.of();
    for (int k = 0; k <= layers.size(); k++) {
      Predicate<Integer> moved = k == 0 ? features::reaches : reachedFrom(before);
      List<Integer> displacements = diamond(Math.max(0, depth - k)).stream().filter(moved).toList();
      stages.add(stage(displacements, before, translations));
      tangents[k] = new Rows((1 + displacements.size()) * block);
      before = displacements;
    }
    this.fixedSeeds = new Rows(features.isLinear() ? tangents[0].length : 0);
  }

  private Set<Integer> diamond(int radius) {
    return radius == 0 ? Set.of(0) : widened(diamond(radius - 1));
  }

  private Set<Integer> widened(Collection<Integer> sites) {
    Set<Integer> wider = new TreeSet<>(sites);
    for (int[] shell : shells) {
      sites.forEach(site -> stepsFrom(site, shell).forEach(wider::add));
    }
    return wider;
  }

  /** Whether a site sees any of these. */
  private Predicate<Integer> reachedFrom(List<Integer> moved) {
    Set<Integer> all = Set.copyOf(moved);
    return site -> widened(List.of(site)).stream().anyMatch(all::contains);
  }

  private IntStream stepsFrom(int site, int[] shell) {
    return Arrays.stream(shell).map(step -> lattice.translate(site, step));
  }

  private Stage stage(
      List<Integer> displacements, List<Integer> before, Map<Integer, int[]> translations) {
    IntUnaryOperator start = displacement -> (1 + before.indexOf(displacement)) * block;
    return new Stage(
        displacements,
        displacements.stream()
            .map(d -> translations.computeIfAbsent(d, this::translated))
            .toArray(int[][]::new),
        displacements.stream().mapToInt(start::applyAsInt).toArray(),
        Arrays.stream(shells)
            .map(
                shell ->
                    displacements.stream()
                        .flatMapToInt(d -> stepsFrom(d, shell))
                        .map(start)
                        .toArray())
            .toArray(int[][]::new));
  }

  private int[] translated(int displacement) {
    return IntStream.range(0, lattice.volume())
        .map(x -> lattice.translate(x, displacement))
        .toArray();
  }

  /** One source at a time, so that its tangents stay in cache. */
  void trace(double[] out) {
    Arrays.fill(out, 0);
    for (int node = 0; features.isLinear() && node < stages.get(0).sites().length; node++) {
      features.response(0, 0, stages.get(0).displacements().get(node), scratch);
      entry.mix(scratch, fixedSeeds, node * block);
    }
    for (int source = 0; source < lattice.volume(); source++) {
      seed(source);
      for (int k = 0; k < layers.size(); k++) {
        advance(source, k);
      }
      readout.forward(tangents[layers.size()], block, scratch, 0);
      for (int lane = 0; lane < LANES; lane++) {
        out[lane] += scratch.get(lane);
      }
    }
  }

  private void seed(int source) {
    Stage stage = stages.get(0);
    for (int node = 0; node < stage.sites().length; node++) {
      int site = stage.sites()[node][source];
      if (features.isLinear()) {
        entry.tangentOfMixed(site, fixedSeeds, node * block, tangents[0], (1 + node) * block);
      } else {
        features.response(source, site, stage.displacements().get(node), scratch);
        entry.tangent(site, scratch, 0, tangents[0], (1 + node) * block);
      }
    }
  }

  private void advance(int source, int k) {
    Stage stage = stages.get(k + 1);

    for (int node = 0; node < stage.sites().length; node++) {
      if (k < depth) {
        KERNEL.copy(tangents[k], stage.own()[node], scratch, 0, block);
        for (int shell = 0; shell < shells.length; shell++) {
          int ways = shells[shell].length;
          KERNEL.gather(
              tangents[k],
              stage.around()[shell],
              node * ways,
              ways,
              Neighbours.norm(ways),
              scratch,
              (1 + shell) * block,
              block);
        }
      }
      layers
          .get(k)
          .residualTangent(
              stage.sites()[node][source],
              k < depth ? scratch : tangents[k],
              k < depth ? 0 : stage.own()[node],
              tangents[k + 1],
              (1 + node) * block);
    }
  }
}
