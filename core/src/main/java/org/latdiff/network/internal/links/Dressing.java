package org.latdiff.network.internal.links;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.TimedMatrix;

/**
 * Dresses a link for each of its sides with the loops H of its other sides, as D = (1 + a + b H† +
 * c H) U. The gates a, b and c are bounded functions of those loops' traces. So no message returns
 * the way that it came.
 */
final class Dressing {
  private final Loops loops;
  private final MatrixRows matrices;
  private final int channels;
  private final int units;

  /** In SU(2), H is a sum of 1 and H†. */
  private final int gates;

  private final TimedMatrix ofInvariants;
  private final List<TimedMatrix> ofTraces = new ArrayList<>();
  private final List<TimedMatrix> toGates = new ArrayList<>();

  Dressing(Weights weights, String name, Loops loops, int channels, int width) {
    this.loops = loops;
    this.matrices = loops.matrices;
    this.channels = channels;
    this.units = Math.max(1, width / matrices.parts);
    this.gates = 1 + matrices.parts;
    this.ofInvariants = weights.matrix(name + ".invariants", 1 + loops.paths(), units, 1, 0.7);
    for (int part = 0; part < matrices.parts; part++) {
      ofTraces.add(weights.matrix(name + ".traces" + part, loops.paths(), units, 2, 1));
      toGates.add(
          weights.matrix(name + ".gates" + part, units + 1 - part, gates * channels, 1, 0.1));
    }
  }

  /** The first of the dressed links, side by side and channel by channel. */
  int dressed() {
    int out = matrices.program.rows(loops.own.length * channels * matrices.size);
    for (int side = 0; side < loops.own.length; side++) {
      int[] others = loops.others[side];
      int[] opened = gatesOf(others);
      for (int channel = 0; channel < channels; channel++) {
        // A channel goes on from itself in the round before, and in the first from the bare loop.
        int factor = factor(opened, channel, others[others.length == 1 ? 0 : 1 + channel]);
        matrices.multiply(
            factor, false, loops.link, false, out + (side * channels + channel) * matrices.size);
      }
    }
    return out;
  }

  private int[] gatesOf(int[] others) {
    RowProgram program = matrices.program;
    List<Integer> inputs =
        IntStream.range(0, matrices.parts)
            .mapToObj(
                part ->
                    program.mix(ofTraces.get(part), loops.traces(0, part, Arrays.stream(others))))
            .toList();
    int shift = program.mix(ofInvariants, loops.invariants(others, others));
    Units hidden =
        new Units(matrices, units, List.of(inputs.get(0), shift), inputs.subList(1, inputs.size()));
    return IntStream.range(0, matrices.parts)
        .map(part -> program.mix(toGates.get(part), hidden.values[part]))
        .toArray();
  }

  private int factor(int[] opened, int channel, int loop) {
    int factor = matrices.fresh();
    matrices.program.sums(
        sums -> {
          matrices.addConstant(sums, factor, matrices.unit(0), ONE, ONE);
          for (int part = 0; part < matrices.parts; part++) {
            int gate = opened[part] + gates * channel;
            matrices.addConstant(sums, factor, matrices.unit(part), gate, ONE);
            for (int k = 1; k < gates; k++) {
              matrices.addGated(sums, factor, gate + k, part, loop, k == 1);
            }
          }
        });
    return factor;
  }
}
