package org.latdiff.variates.internal.spins;

import static org.latdiff.network.internal.rows.RowProgram.ONE;
import static org.latdiff.variates.internal.spins.RowSums.NONE;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.network.internal.rows.RowProgram;
import org.latdiff.variates.internal.spins.RowSums.Term;

/**
 * The variates ∇·f + f·F of vector fields f at one site, whose vector is n. P takes away the part
 * of a vector along n if that lies on a sphere, and is 1 otherwise. On a sphere ∇·Pw = −(N − 1) n·w
 * for a constant w, which joins the force as G = F − (N − 1) n.
 */
final class SiteCalculus {
  /** A number, with its ambient gradient by n. */
  @SuppressWarnings("ArrayRecordComponent")
  record Scalar(int value, int[] gradient) {}

  /** A vector that is a constant plus some multiple of n, whose row is {@code own}. */
  @SuppressWarnings("ArrayRecordComponent")
  record Arrow(int[] rows, int own) {
    /** One that does not depend on n. */
    static Arrow fixed(int[] rows) {
      return new Arrow(rows, NONE);
    }
  }

  /** The field f = φ Pw, with its variate and f·m, where m is the mean of n over the lattice. */
  @SuppressWarnings("ArrayRecordComponent")
  record Pull(int factor, int[] direction, int variate, int onMean) {}

  /**
   * A field f = M e for each unit vector e of the basis, as the terms of its rows: the N variates,
   * the trace of M, and m·Mm.
   */
  record Head(List<List<Term>> rows) {
    /** This one plus a multiple of another. */
    Head plus(double factor, Head other) {
      return new Head(
          IntStream.range(0, rows.size())
              .mapToObj(
                  k ->
                      Stream.concat(
                              rows.get(k).stream(),
                              other.rows.get(k).stream()
                                  .map(
                                      term ->
                                          new Term(
                                              factor * term.factor(), term.left(), term.right())))
                          .toList())
              .toList());
    }
  }

  final RowSums sums;
  final boolean onSphere;
  final int[] spin;

  private final int[] force;
  private final int[] mean;

  /** Given the rows of n, F and m. */
  SiteCalculus(RowSums sums, boolean onSphere, int[] spin, int[] force, int[] mean) {
    this.sums = sums;
    this.onSphere = onSphere;
    this.spin = spin;
    this.mean = mean;
    double curvature = onSphere ? 1 - spin.length : 0;
    this.force =
        sums.sums(
            spin.length,
            a -> List.of(new Term(1, ONE, force[a]), new Term(curvature, ONE, spin[a])));
  }

  /** A number that does not depend on n. */
  Scalar constant(int row) {
    return new Scalar(row, sums.sums(spin.length, a -> List.of()));
  }

  /** n itself. */
  Arrow own() {
    return new Arrow(spin, ONE);
  }

  /** n·w. */
  Scalar along(Arrow w) {
    return new Scalar(
        sums.dot(spin, w.rows()),
        sums.sums(
            spin.length,
            a -> List.of(new Term(1, ONE, w.rows()[a]), new Term(1, w.own(), spin[a]))));
  }

  Scalar product(Scalar f, Scalar g) {
    return new Scalar(
        sums.product(f.value(), g.value()),
        sums.sums(
            spin.length,
            a ->
                List.of(
                    new Term(1, f.value(), g.gradient()[a]),
                    new Term(1, g.value(), f.gradient()[a]))));
  }

  /** The program's σ of each number, whose slope is ¼ − σ², after a bias has been added. */
  List<Scalar> activated(RowProgram program, List<Scalar> numbers, IntFunction<Term> bias) {
    int first =
        sums.gather(
            IntStream.range(0, numbers.size())
                .mapToObj(k -> List.of(new Term(1, ONE, numbers.get(k).value()), bias.apply(k)))
                .toList());
    sums.flush();
    program.activate(first, numbers.size());
    List<Scalar> units = new ArrayList<>();
    for (Scalar number : numbers) {
      int unit = first + units.size();
      int slope = sums.sum(new Term(0.25, ONE, ONE), new Term(-1, unit, unit));
      units.add(
          new Scalar(
              unit,
              sums.sums(spin.length, a -> List.of(new Term(1, slope, number.gradient()[a])))));
    }
    return units;
  }

  private int[] projected(int[] w) {
    int radial = onSphere ? sums.dot(spin, w) : NONE;
    return sums.sums(
        spin.length, a -> List.of(new Term(1, ONE, w[a]), new Term(-1, radial, spin[a])));
  }

  /** On a sphere, w must not depend on n. */
  Pull pull(Scalar factor, Arrow w) {
    int[] direction = projected(w.rows());
    int bare =
        sums.sum(new Term(1, ONE, sums.dot(w.rows(), force)), new Term(spin.length, ONE, w.own()));
    List<Term> variate = new ArrayList<>(RowSums.dotTerms(direction, factor.gradient()));
    variate.add(new Term(1, factor.value(), bare));
    return new Pull(
        factor.value(),
        direction,
        sums.sum(variate),
        sums.product(factor.value(), sums.dot(direction, mean)));
  }

  /** M = φ P. */
  Head diagonal(Scalar factor) {
    int[] slope = projected(factor.gradient());
    return head(
        a -> List.of(new Term(1, factor.value(), force[a]), new Term(1, ONE, slope[a])),
        new Term(spin.length - (onSphere ? 1 : 0), ONE, factor.value()),
        new Term(1, factor.value(), sums.dot(mean, projected(mean))));
  }

  /** M = f zᵀ. */
  Head outer(Pull f, Arrow z) {
    int share = sums.product(f.factor(), z.own());
    return head(
        a -> List.of(new Term(1, f.variate(), z.rows()[a]), new Term(1, share, f.direction()[a])),
        new Term(1, f.factor(), sums.dot(f.direction(), z.rows())),
        new Term(1, f.onMean(), sums.dot(z.rows(), mean)));
  }

  private Head head(IntFunction<List<Term>> variate, Term trace, Term onMean) {
    return new Head(
        Stream.concat(
                IntStream.range(0, spin.length).mapToObj(variate),
                Stream.of(List.of(trace), List.of(onMean)))
            .toList());
  }
}
