package org.latdiff.network.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.HashMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.network.internal.rows.TimedMatrix;

/**
 * The layers of the cavity network. A matrix acts on each component of some vectors alike, and a
 * unit sees only their products, so every layer commutes with O(N). Layers of one name share their
 * weights.
 */
final class Layers {
  final SpinKind spins;
  final int width;

  private final Parameters parameters;
  private final int channels;
  private final Map<String, TimedMatrix> matrices = new HashMap<>();

  /** For messages of this many vectors and as many numbers, and this many hidden units. */
  Layers(Parameters parameters, SpinKind spins, int channels, int width) {
    this.parameters = parameters;
    this.spins = spins;
    this.channels = channels;
    this.width = width;
  }

  /** A message that begins at a row. */
  Message messageAt(int first) {
    return new Message(first, spins.components(), channels, channels);
  }

  /**
   * Some numbers that start from 0, and fall away from the theory as this power of the progress.
   */
  int fading(RowProgram program, String name, int count, int power) {
    return program.mix(new TimedMatrix(parameters, name, 1, count, power, 0), ONE);
  }

  TimedMatrix matrix(String name, int inputs, int outputs, double gain) {
    return matrices.computeIfAbsent(
        name, unused -> new TimedMatrix(parameters, name, inputs, outputs, 0, gain));
  }

  /** Sums of some vectors. Returns the row at which each component of them begins. */
  int[] mix(RowProgram program, String name, Message in, int outputs, double gain) {
    TimedMatrix matrix = matrix(name, in.vectors(), outputs, gain);
    return IntStream.range(0, in.components())
        .map(a -> program.mix(matrix, in.component(a)))
        .toArray();
  }

  /** How many sums of the vectors a layer takes products of. */
  private int mixtures() {
    return (width + 1) / 2;
  }

  /** The sums of some vectors whose products a layer sees. */
  int[] mixtures(RowProgram program, String name, Message in) {
    return mix(program, name + ".mixtures", in, mixtures(), 1);
  }

  /**
   * What each unit sees: a sum of the numbers, of the square of each mixture, and of its product
   * with the next one.
   */
  int invariants(RowProgram program, String name, Message in, int[] mixtures) {
    int count = mixtures();
    int size = 2 * count + in.numbers() + 1;
    int seen = program.rows(size);
    program.sums(
        sums -> {
          for (int c = 0; c < count; c++) {
            for (int component : mixtures) {
              sums.add(seen + c, 2, component + c, component + c);
              sums.add(seen + count + c, 2, component + c, component + (c + 1) % count);
            }
          }
          for (int c = 0; c < in.numbers(); c++) {
            sums.add(seen + 2 * count + c, 4, in.number(c), ONE);
          }
          sums.add(seen + size - 1, 2, ONE, ONE);
        });
    return program.mix(matrix(name + ".units", size, width, 1), seen);
  }

  /** A message: sums of the mixtures, each times a gate, and sums of the units behind the gates. */
  Message message(RowProgram program, String name, Message in) {
    int count = mixtures();
    int n = in.components();
    int[] mixtures = mixtures(program, name, in);
    int units = invariants(program, name, in, mixtures);
    program.activate(units, width);
    int gates = program.mix(matrix(name + ".gates", width, count + channels, 1), units);
    Message gated = new Message(program.rows(n * count), n, count, 0);
    program.sums(
        sums -> {
          for (int a = 0; a < n; a++) {
            for (int c = 0; c < count; c++) {
              sums.add(gated.component(a) + c, 1, mixtures[a] + c, ONE);
              sums.add(gated.component(a) + c, 2, mixtures[a] + c, gates + c);
            }
          }
        });
    int[] sent = mix(program, name + ".sent", gated, channels, 0.7);
    Message out = messageAt(program.rows(messageAt(0).rows()));
    program.sums(
        sums -> {
          for (int c = 0; c < channels; c++) {
            for (int a = 0; a < n; a++) {
              sums.add(out.component(a) + c, 1, sent[a] + c, ONE);
            }
            sums.add(out.number(c), 1, gates + count + c, ONE);
          }
        });
    return out;
  }
}
