package org.latdiff.network.internal.score;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Curl;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * B N(A x), for fixed linear maps A and B. Its divergence is tr(J A B), where J is the Jacobian of
 * N; so an inner light cone gives it directly, provided that its seed is a column of A B.
 */
public final class LinearlyMapped implements ScoreNetwork {
  private static final BiConsumer<double[], double[]> COPY = (in, out) -> Sums.scale(1, in, out);

  private final ScoreNetwork inner;
  private final BiConsumer<double[], double[]> before;
  private final BiConsumer<double[], double[]> after;
  private final BiConsumer<double[], double[]> afterTransposed;
  private final double[][] inputs;
  private final double[][] outputs;
  private Consumer<double[]> trace;
  private Consumer<double[]> constraint = probe -> {};

  private LinearlyMapped(
      ScoreNetwork inner,
      int inputSize,
      int outputSize,
      BiConsumer<double[], double[]> before,
      BiConsumer<double[], double[]> after,
      BiConsumer<double[], double[]> afterTransposed) {
    this.inner = inner;
    this.before = before;
    this.after = after;
    this.afterTransposed = afterTransposed;
    this.inputs = new double[inner.batch()][inputSize];
    this.outputs = new double[inner.batch()][outputSize];
    this.trace = inner::exactTrace;
  }

  /**
   * Makes it take the trace itself, column by column, for an inner network that has no light cone.
   * That of B J A equals that of A B J, which has one column for each input of the network: for a
   * gauge field, half as many as there are links.
   */
  LinearlyMapped withDenseTrace(int size) {
    double[][] unit = new double[batch()][inputs[0].length];
    double[] between = new double[size];
    double[] returned = new double[inputs[0].length];
    trace =
        out -> {
          Arrays.fill(out, 0);
          for (int i = 0; i < returned.length; i++) {
            for (double[] direction : unit) {
              direction[i] = 1;
            }
            inner.tangent(unit, outputs);
            for (int sample = 0; sample < out.length; sample++) {
              after.accept(outputs[sample], between);
              before.accept(between, returned);
              out[sample] += returned[i];
              unit[sample][i] = 0;
            }
          }
        };
    return this;
  }

  /** N itself. */
  static LinearlyMapped bare(Lattice lattice, ScoreNetwork inner) {
    return new LinearlyMapped(inner, lattice.volume(), lattice.volume(), COPY, COPY, COPY);
  }

  /** curlᵀ N(curl θ): gauge invariant, and with no component along a gauge orbit. */
  static LinearlyMapped curlAndTranspose(Lattice lattice, ScoreNetwork inner) {
    BiConsumer<double[], double[]> curl = (links, out) -> Curl.apply(lattice, links, out);
    BiConsumer<double[], double[]> transposed = (p, out) -> Curl.transposed(lattice, p, out);
    return new LinearlyMapped(inner, lattice.volume(), lattice.volume(), curl, transposed, curl);
  }

  /** N(curl θ), for an N with one channel out for each direction of link: gauge invariant. */
  static LinearlyMapped ofPlaquettes(Lattice lattice, ScoreNetwork inner) {
    BiConsumer<double[], double[]> curl = (links, out) -> Curl.apply(lattice, links, out);
    int sites = lattice.volume();
    BiConsumer<double[], double[]> byDirection =
        (in, out) -> Arrays.setAll(out, i -> in[2 * (i % sites) + i / sites]);
    BiConsumer<double[], double[]> bySite =
        (in, out) -> Arrays.setAll(out, i -> in[i % 2 * sites + i / 2]);
    return new LinearlyMapped(inner, sites, 2 * sites, curl, byDirection, bySite);
  }

  /**
   * N less its mean, which leaves the sum of the plaquettes alone. Only such changes have tangents.
   */
  public static LinearlyMapped centred(Lattice lattice, ScoreNetwork inner) {
    BiConsumer<double[], double[]> centre = COPY.andThen((in, out) -> Sums.centre(out));
    LinearlyMapped centred =
        new LinearlyMapped(inner, lattice.volume(), lattice.volume(), COPY, centre, centre);
    centred.constraint = Sums::centre;
    return centred;
  }

  @Override
  public int batch() {
    return inner.batch();
  }

  @Override
  public void forward(double[][] x, double[] times, double[][] out, boolean tangents) {
    apply(before, x, inputs);
    inner.forward(inputs, times, outputs, tangents);
    apply(after, outputs, out);
  }

  @Override
  public void backward(double[][] outGradient) {
    apply(afterTransposed, outGradient, outputs);
    inner.backward(outputs);
  }

  @Override
  public void tangent(double[][] direction, double[][] out) {
    apply(before, direction, inputs);
    Arrays.stream(inputs).forEach(constraint);
    inner.tangent(inputs, outputs);
    apply(after, outputs, out);
  }

  @Override
  public void exactTrace(double[] out) {
    trace.accept(out);
  }

  @Override
  public void drawProbe(Rng random, double[] probe) {
    random.signs(probe);
    constraint.accept(probe);
  }

  private static void apply(BiConsumer<double[], double[]> map, double[][] from, double[][] to) {
    for (int sample = 0; sample < from.length; sample++) {
      map.accept(from[sample], to[sample]);
    }
  }
}
