package org.latdiff.network.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.network.internal.rows.RowProgram;

/** Collects the vectors and the numbers that a layer sees. Each is a sum of rows. */
final class Inputs {
  /** factor · scale · vector, where the scale and each component of the vector are rows. */
  @SuppressWarnings("ArrayRecordComponent")
  record Term(double factor, int scale, int[] vector) {}

  private final SpinKind spins;
  private final List<List<Term>> vectors = new ArrayList<>();
  private final List<int[]> numbers = new ArrayList<>();

  Inputs(SpinKind spins) {
    this.spins = spins;
  }

  /** Adds one vector, which is 0 without any terms. */
  Inputs sum(List<Term> terms) {
    vectors.add(terms);
    return this;
  }

  /** Adds the mean of some vectors. */
  Inputs mean(List<int[]> some) {
    return sum(some.stream().map(vector -> new Term(1.0 / some.size(), ONE, vector)).toList());
  }

  /** Adds the mean of some messages of one size. */
  Inputs pool(List<Message> messages) {
    IntStream.range(0, messages.get(0).vectors())
        .forEach(c -> mean(messages.stream().map(message -> message.vector(c)).toList()));
    IntStream.range(0, messages.get(0).numbers())
        .forEach(c -> numbers.add(messages.stream().mapToInt(m -> m.number(c)).toArray()));
    return this;
  }

  /** Works them out, and adds the vectors that break whatever symmetry the spins lack. */
  Message write(RowProgram program) {
    int n = spins.components();
    int own = vectors.size();
    boolean constants = spins.turns() == SpinKind.Turns.NONE;
    int count = own + (constants ? 2 * n - 1 : spins.turns() == SpinKind.Turns.ROTATIONS ? own : 0);
    Message all = new Message(program.rows(n * count + numbers.size()), n, count, numbers.size());
    program.sums(
        sums -> {
          for (int a = 0; a < n; a++) {
            int first = all.component(a);
            for (int c = 0; c < own; c++) {
              add(sums, first + c, 1, vectors.get(c), a);
              if (spins.turns() == SpinKind.Turns.ROTATIONS) {
                // The vector, turned by a right angle.
                add(sums, first + own + c, 2 * a - 1, vectors.get(c), 1 - a);
              }
            }
            if (constants) {
              // The axes, and the parts of the first vector along them.
              sums.add(first + own + a, 1, ONE, ONE);
              add(sums, first + own + n + a, a < n - 1 ? 1 : 0, vectors.get(0), a);
            }
          }
          for (int c = 0; c < numbers.size(); c++) {
            for (int row : numbers.get(c)) {
              sums.add(all.number(c), 1.0 / numbers.get(c).length, row, ONE);
            }
          }
        });
    return all;
  }

  private static void add(RowProgram.Adder sums, int target, int sign, List<Term> terms, int a) {
    terms.forEach(term -> sums.add(target, sign * term.factor(), term.vector()[a], term.scale()));
  }
}
