package org.latdiff.variates.internal.sites;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.theory.internal.symmetry.Neighbourhood;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.sites.Duals.Dual;

/**
 * Heads that need no training: products of a function of a site's value and one of its
 * surroundings. Most are powers of u = tanh φ and not of φ, since the force grows so fast that a
 * good head must not. The surroundings are sums over near sites, and u and u² smeared over a short
 * and a long range.
 */
final class FixedHeads implements SiteHeads {
  /** That of u, over the spread of φ. */
  private static final double WIDTH = 1.1;

  /** u at two ranges, and then u². */
  private static final int SMEARED = 4;

  private final Lattice lattice;
  private final Neighbourhood neighbourhood;
  private final Sweep.Store input;
  private final Sweep sweep;
  private final Sweep.Store slices;
  private final Sweep powers;
  private final Sweep.Store unsmeared;
  private final Sweep.Store smeared;
  private final Smearing smearing;
  private final int even;
  private final int count;

  FixedHeads(Lattice lattice, Neighbourhood neighbourhood, Sweep.Store input, HeadShape shape) {
    this.lattice = lattice;
    this.neighbourhood = neighbourhood;
    this.input = input;
    this.sweep = new Sweep(lattice.volume(), false);
    this.powers = new Sweep(lattice.volume(), false);
    this.unsmeared = new Sweep.Store(SMEARED * lattice.volume(), false);
    this.smeared = new Sweep.Store(SMEARED * lattice.volume(), false);
    this.smearing =
        new Smearing(
            lattice,
            shape,
            new double[] {shape.reach(), shape.reach() / 3, shape.reach(), shape.reach() / 3},
            c -> 0);
    double width = WIDTH * shape.spread();
    writePowers(width);
    Duals duals = new Duals(sweep.program);
    int own = sweep.read(input, 2, site -> 2 * site);
    List<Dual> odd = new ArrayList<>();
    List<Dual> heads = evenHeads(duals, own, width, odd);
    this.even = heads.size();
    heads.addAll(odd);
    this.count = heads.size();
    int period = TimeSlices.period(lattice);
    int rows = 2 * count + 1;
    this.slices = new Sweep.Store(period * rows, false);
    sweep.add(
        duals.finish(heads, own + FIELD, own + FORCE), slices, rows, site -> site % period * rows);
  }

  /** tanh x = 2σ(2x), with the program's σ. */
  private void writePowers(double width) {
    RowProgram program = powers.program;
    int phi = powers.read(input, 1, site -> 2 * site + FIELD);
    int half = program.rows(1);
    program.sums(sum -> sum.add(half, 2 / width, phi, RowProgram.ONE));
    program.activate(half, 1);
    int out = program.rows(SMEARED);
    program.sums(
        sum ->
            IntStream.range(0, SMEARED)
                .forEach(
                    c -> sum.add(out + c, c < 2 ? 2 : 4, half, c < 2 ? RowProgram.ONE : half)));
    powers.write(out, unsmeared, SMEARED, site -> SMEARED * site);
  }

  /** Returns the even heads, and adds the odd ones to a list. */
  private List<Dual> evenHeads(Duals duals, int own, double width, List<Dual> odd) {
    Dual phi = Duals.read(own + FIELD, true);
    Surroundings sites = surroundings();
    Dual u = duals.tanh(sweep.read(unsmeared, 1, site -> SMEARED * site), width);
    Dual u2 = duals.product(u, u);
    Dual u3 = duals.product(u2, u);
    Dual u4 = duals.product(u2, u2);
    Dual around = duals.sum(sites.near(), way -> neighbourhood.speeds().get(way / 2));
    Dual around2 = duals.product(around, around);
    Dual corners = duals.sum(sites.diagonal());
    Dual bonds = duals.product(u, around);
    List<Dual> heads =
        new ArrayList<>(
            List.of(
                Duals.UNIT,
                u2,
                bonds,
                u4,
                around2,
                duals.product(u3, around),
                duals.product(u2, around2),
                duals.product(u, corners)));
    odd.addAll(
        List.of(
            phi,
            around,
            u,
            u3,
            duals.product(u2, around),
            duals.product(u, around2),
            corners,
            duals.sum(sites.beyond()),
            duals.product(u4, around),
            duals.product(u3, u2),
            duals.product(u2, corners)));
    int far = sweep.read(smeared, SMEARED, site -> SMEARED * site);
    for (int range = 0; range < 2; range++) {
      Dual mean = duals.smeared(far + range, smearing.kernel(range, 0), u);
      Dual mean2 = duals.product(mean, mean);
      Dual power = duals.smeared(far + 2 + range, smearing.kernel(2 + range, 0), u2);
      heads.addAll(List.of(power, duals.product(u2, power), duals.product(u, mean), mean2));
      odd.addAll(
          List.of(
              mean,
              duals.product(u2, mean),
              duals.product(bonds, mean),
              duals.product(u, mean2),
              duals.product(u, power)));
    }
    // The first shell is what the others leave of the sum over the nearest neighbours.
    for (int shell = 1; shell < neighbourhood.shells().size(); shell++) {
      Dual sum =
          duals.sum(
              Arrays.stream(neighbourhood.displacements(shell, lattice))
                  .mapToObj(this::at)
                  .toList());
      Dual both = duals.product(sum, around);
      Dual square = duals.product(sum, sum);
      heads.addAll(List.of(duals.product(u, sum), duals.product(u3, sum), both, square));
      odd.addAll(
          List.of(sum, duals.product(u2, sum), duals.product(u, both), duals.product(u, square)));
    }
    // A source in time tells forward from backward, though the theory does not.
    sites.near().stream()
        .skip(Math.max(0, sites.near().size() - 1))
        .forEach(each -> heads.add(duals.product(u, each)));
    return heads;
  }

  private record Surroundings(List<Dual> near, List<Dual> diagonal, List<Dual> beyond) {}

  private Surroundings surroundings() {
    List<Dual> near = new ArrayList<>();
    List<Dual> diagonal = new ArrayList<>();
    List<Dual> beyond = new ArrayList<>();
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int way : new int[] {1, -1}) {
        int step = lattice.step(0, axis, way);
        near.add(at(step));
        beyond.add(at(lattice.step(step, axis, way)));
        for (int other = 0; other < axis; other++) {
          diagonal.addAll(
              List.of(at(lattice.forward(step, other)), at(lattice.backward(step, other))));
        }
      }
    }
    return new Surroundings(near, diagonal, beyond);
  }

  private Dual at(int displacement) {
    int[] places =
        IntStream.range(0, lattice.volume())
            .map(site -> 2 * lattice.translate(site, displacement))
            .toArray();
    return Duals.read(sweep.read(input, 1, site -> places[site]), displacement == 0);
  }

  @Override
  public int even() {
    return even;
  }

  @Override
  public int count() {
    return count;
  }

  @Override
  public Sweep.Store slices() {
    return slices;
  }

  @Override
  public void forward() {
    powers.forward(0);
    smearing.forward(unsmeared.values(), SMEARED, smeared.values());
    slices.values().fill(0);
    sweep.forward(0);
  }
}
