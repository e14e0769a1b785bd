package org.latdiff.variates.internal.sites;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.Sweep;
import org.latdiff.network.internal.rows.TimedMatrix;
import org.latdiff.theory.internal.TimeSlices;
import org.latdiff.variates.internal.HeadShape;

/**
 * Heads from a small network. Its first layer sees a site, its neighbours, and the field blurred
 * over a few sites. The second sees the first's units there, and smeared over a long range, which
 * is what lets it follow a propagator. Any further layers see one site. So a site's value returns
 * to its own heads by few paths, and the derivative is exact and cheap. The heads tell forward from
 * backward in time.
 */
final class NetworkHeads implements SiteHeads {
  /**
   * What a layer sees of its input: the site, the sum over its neighbours in space, the next in
   * time and the last.
   */
  private static final int NEAR = 4;

  /** The shortest smearing, in sites. */
  private static final double SHORTEST = 0.7;

  @SuppressWarnings("ArrayRecordComponent")
  private record Neighbour(int slot, int oppositeSlot, int displacement, int[] sites) {}

  private final Lattice lattice;
  private final HeadShape shape;
  private final int width;
  private final boolean training;
  private final List<Neighbour> neighbours = new ArrayList<>();
  private final TimedMatrix first;
  private final Centring centring;
  private final Smearing smearing;
  private final Sweep.Store input;
  private final Blur ofField;
  private final Blur ofSlopes;
  private final Sweep.Store blurred;
  private final Sweep.Store returning;
  private final Sweep.Store units;
  private final Sweep.Store smeared;
  private final Sweep.Store sums;
  private final Sweep.Store slices;
  private final Sweep near;
  private final Sweep far;
  private final Sweep readout;

  NetworkHeads(HeadShape shape, Lattice lattice, Sweep.Store input, Parameters parameters) {
    this.lattice = lattice;
    this.shape = shape;
    this.width = shape.width();
    this.training = parameters.isTraining();
    addNeighbour(0, 0, 0);
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      boolean time = axis + 1 == lattice.dimension();
      addNeighbour(time ? 2 : 1, time ? 3 : 1, lattice.forward(0, axis));
      addNeighbour(time ? 3 : 1, time ? 2 : 1, lattice.backward(0, axis));
    }
    int period = TimeSlices.period(lattice);
    this.first = TimedMatrix.constant(parameters, "near", NEAR + 1, width, 2);
    this.centring = new Centring(parameters, width, lattice.volume(), 4 * width);
    // Each distance has a channel of each parity that leans forward, and one that leans back.
    double[] distances = new double[2 * width];
    Arrays.setAll(
        distances,
        c ->
            shape.reach()
                * StrictMath.pow(
                    SHORTEST / shape.reach(),
                    (double) (c % width / 2 * 2) / Math.max(2, width - 2)));
    this.smearing = new Smearing(lattice, shape, distances, c -> c % width % 2 == 0 ? 1 : -1);
    this.input = input;
    this.ofField = new Blur(lattice, 1, (c, axis, steps) -> Blur.tent(steps));
    // What φ adds to the blur at another site comes back through the smearing.
    this.ofSlopes =
        new Blur(
            lattice,
            2 * width,
            (c, axis, steps) ->
                Blur.tent(steps) * smearing.along((c + width) % (2 * width), axis, steps));
    this.blurred = new Sweep.Store(lattice.volume(), false);
    this.returning = new Sweep.Store(lattice.volume() * 2 * width, training);
    this.units = new Sweep.Store(lattice.volume() * 4 * width, training);
    this.smeared = new Sweep.Store(lattice.volume() * 2 * width, training);
    this.sums = new Sweep.Store(period * rowsOfSums(), training);
    this.slices = new Sweep.Store(period * (2 * count() + 1), training);
    this.near = new Sweep(lattice.volume(), training);
    this.far = new Sweep(lattice.volume(), training);
    this.readout = new Sweep(period, training);
    writeNear(input, parameters);
    writeFar(input, parameters, period);
    writeReadout(parameters);
  }

  /** Smeared, even units vary far less than odd ones. */
  private double gain(int channel) {
    return channel < width ? 4 : 0.8;
  }

  private void addNeighbour(int slot, int oppositeSlot, int displacement) {
    neighbours.add(
        new Neighbour(
            slot,
            oppositeSlot,
            displacement,
            IntStream.range(0, lattice.volume())
                .map(site -> lattice.translate(site, displacement))
                .toArray()));
  }

  private void writeNear(Sweep.Store input, Parameters parameters) {
    RowProgram program = near.program;
    int[] values =
        neighbours.stream()
            .mapToInt(each -> near.read(input, 1, site -> 2 * each.sites()[site] + FIELD))
            .toArray();
    int wide = near.read(blurred, 1, site -> site);
    int seen = program.rows(NEAR + 1);
    program.sums(sum -> sum.add(seen + NEAR, scale(NEAR), wide, ONE));
    program.sums(
        sum ->
            IntStream.range(0, values.length)
                .forEach(
                    n ->
                        sum.add(
                            seen + neighbours.get(n).slot(),
                            scale(neighbours.get(n).slot()),
                            values[n],
                            ONE)));
    int biases = program.mix(TimedMatrix.constant(parameters, "near.bias", 1, width, 1.2), ONE);
    near.write(
        MirroredUnits.of(program, width, biases, program.mix(first, seen)).values(),
        units,
        4 * width,
        site -> site * 4 * width);
  }

  /** A head depends most on its own site, and so it starts. */
  private double scale(int slot) {
    return (slot == 0 || slot == NEAR ? 1 : 0.3) / shape.spread();
  }

  /**
   * The weight that one input of the second layer gives to the site at a displacement. The last
   * input is the smearing.
   */
  private double weight(int slot, int channel, int displacement) {
    return slot == NEAR
        ? gain(channel) * smearing.kernel(channel, displacement)
        : neighbours.stream()
            .filter(each -> each.slot() == slot && each.displacement() == displacement)
            .count();
  }

  /** The first layer's sums are linear in φ, so their derivatives are the columns of its matrix. */
  private int[] columns() {
    int inputs = NEAR + 1;
    int basis = far.program.rows(inputs * inputs);
    far.program.sums(
        sum ->
            IntStream.range(0, inputs)
                .forEach(slot -> sum.add(basis + slot * (inputs + 1), scale(slot), ONE, ONE)));
    return IntStream.range(0, inputs)
        .map(slot -> far.program.mix(first, basis + slot * inputs))
        .toArray();
  }

  private void writeFar(Sweep.Store input, Parameters parameters, int period) {
    RowProgram program = far.program;
    int[] read =
        neighbours.stream()
            .mapToInt(each -> far.read(units, 4 * width, site -> each.sites()[site] * 4 * width))
            .toArray();
    int smear = far.read(smeared, 2 * width, site -> site * 2 * width);
    int own = far.read(input, 2, site -> 2 * site);

    int back = far.read(returning, 2 * width, site -> site * 2 * width);
    int[] columns = columns();
    int inputs = (NEAR + 1) * width;
    int seen = program.rows(2 * inputs);
    int moved = program.rows(2 * inputs);
    program.sums(
        sum -> {
          for (int channel = 0; channel < 2 * width; channel++) {
            int at = channel / width * inputs + channel % width;
            sum.add(seen + at + NEAR * width, gain(channel), smear + channel, ONE);
            int opposite = (channel + width) % (2 * width);
            int ofBlur = columns[NEAR] + channel % width;
            sum.add(
                moved + at + NEAR * width,
                gain(channel) * smearing.gain(channel),
                back + opposite,
                ofBlur);
            for (int n = 0; n < read.length; n++) {
              Neighbour each = neighbours.get(n);
              sum.add(seen + at + each.slot() * width, 1, read[n] + channel, ONE);
              int slope = read[n] + 2 * width + opposite;
              sum.add(
                  moved + at + each.slot() * width,
                  Blur.tentAt(lattice, each.displacement()),
                  slope,
                  ofBlur);
              for (int slot = 0; slot <= NEAR; slot++) {
                sum.add(
                    moved + at + slot * width,
                    weight(slot, channel, each.displacement()),
                    slope,
                    columns[each.oppositeSlot()] + channel % width);
              }
            }
          }
        });
    List<int[]> layers = new ArrayList<>(List.of(layer(parameters, "far", inputs, seen, moved)));
    for (int depth = 0; depth < shape.depth(); depth++) {
      layers.add(
          layer(parameters, "site" + depth, width, layers.get(depth)[0], layers.get(depth)[1]));
    }
    far.add(
        variates(layers, own, readNear(input)),
        sums,
        rowsOfSums(),
        site -> site % period * rowsOfSums());
  }

  /** The first of the rows that hold φ at a site and at its neighbours, which are heads too. */
  private int readNear(Sweep.Store input) {
    return neighbours.stream()
        .mapToInt(each -> far.read(input, 1, site -> 2 * each.sites()[site] + FIELD))
        .min()
        .orElseThrow();
  }

  /** Returns the first row of a layer's units, and that of their derivatives. */
  private int[] layer(Parameters parameters, String name, int inputs, int seen, int moved) {
    RowProgram program = far.program;
    TimedMatrix even = TimedMatrix.constant(parameters, name + ".even", inputs, width, 2);
    TimedMatrix odd = TimedMatrix.constant(parameters, name + ".odd", inputs, width, 2);
    int biases = program.mix(TimedMatrix.constant(parameters, name + ".bias", 1, width, 0.7), ONE);
    int mixed = program.mix(even, seen);
    int biased = program.rows(width);
    program.sums(
        sum ->
            IntStream.range(0, width)
                .forEach(
                    j -> {
                      sum.add(biased + j, 1, mixed + j, ONE);
                      sum.add(biased + j, 1, biases + j, ONE);
                    }));
    MirroredUnits layer = MirroredUnits.of(program, width, biased, program.mix(odd, seen + inputs));
    return new int[] {
      layer.values(),
      layer.tangents(program, program.mix(even, moved), program.mix(odd, moved + inputs))
    };
  }

  /** The units of one parity in all the layers that are read out. */
  private int pooled() {
    return (1 + shape.depth()) * width;
  }

  /**
   * The variates of the even units and of the odd, those units, and then the variates and values of
   * 1, φ and its neighbours' sum.
   */
  private int rowsOfSums() {
    return 4 * pooled() + 6;
  }

  private int variates(List<int[]> layers, int own, int around) {
    int out = far.program.rows(rowsOfSums());
    int fixed = out + 4 * pooled();
    int force = own + FORCE;
    far.program.sums(
        sum -> {
          for (int depth = 0; depth < layers.size(); depth++) {
            for (int channel = 0; channel < 2 * width; channel++) {
              int at = out + channel / width * pooled() + depth * width + channel % width;
              sum.add(at, 1, layers.get(depth)[1] + channel, ONE);
              sum.add(at, 1, layers.get(depth)[0] + channel, force);
              sum.add(at + 2 * pooled(), 1, layers.get(depth)[0] + channel, ONE);
            }
          }
          sum.add(fixed, 1, force, ONE);
          sum.add(fixed + 3, 1, ONE, ONE);
          for (int n = 0; n < neighbours.size(); n++) {
            int head = fixed + Math.min(2, n + 1);
            sum.add(head, neighbours.get(n).displacement() == 0 ? 1 : 0, ONE, ONE);
            sum.add(head, 1, around + n, force);
            sum.add(head + 3, 1, around + n, ONE);
          }
        });
    return out;
  }

  /** The heads are linear in the units, so they are formed after the sum over a slice. */
  private void writeReadout(Parameters parameters) {
    RowProgram program = readout.program;
    int in = readout.read(sums, rowsOfSums(), t -> t * rowsOfSums());
    List<TimedMatrix> matrices =
        Stream.of("even", "odd")
            .map(name -> TimedMatrix.constant(parameters, "heads." + name, pooled(), width, 1))
            .toList();
    int[] mixed =
        IntStream.range(0, 4)
            .map(part -> program.mix(matrices.get(part % 2), in + part * pooled()))
            .toArray();
    int fixed = in + 4 * pooled();
    int rows = 2 * count() + 1;
    int out = program.rows(rows);
    program.sums(
        sum -> {
          for (int half = 0; half < 2; half++) {
            int at = out + half * count();
            sum.add(at, 1, fixed + 3 * half, ONE);
            sum.add(at + even(), 1, fixed + 3 * half + 1, ONE);
            sum.add(at + even() + 1, 1, fixed + 3 * half + 2, ONE);
            for (int j = 0; j < width; j++) {
              sum.add(at + 1 + j, 1, mixed[2 * half] + j, ONE);
              sum.add(at + even() + 2 + j, 1, mixed[2 * half + 1] + j, ONE);
            }
          }
          sum.add(out + rows - 1, 1, fixed + 4, ONE);
        });
    readout.write(out, slices, rows, t -> t * rows);
  }

  @Override
  public int even() {
    return 1 + width;
  }

  @Override
  public int count() {
    return 3 + 2 * width;
  }

  @Override
  public Sweep.Store slices() {
    return slices;
  }

  @Override
  public void forward() {
    ofField.forward(input.values(), FIELD, 2, blurred.values());
    near.forward(0);
    ofSlopes.forward(units.values(), 2 * width, 4 * width, returning.values());
    centring.forward(units.values());
    smearing.forward(units.values(), 4 * width, smeared.values());
    sums.values().fill(0);
    far.forward(0);
    readout.forward(0);
  }

  @Override
  public void backward() {
    Stream.of(units, smeared, returning, sums).forEach(store -> store.gradient().fill(0));
    readout.backward();
    far.backward();
    smearing.backward(units.gradient(), 4 * width, smeared.gradient());
    ofSlopes.backward(units.gradient(), 2 * width, 4 * width, returning.gradient());
    centring.backward(units.gradient());
    near.backward();
  }

  @Override
  public void settle(float[] weights) {
    centring.settle(weights);
  }
}
