package org.latdiff.bench;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * The kernels of one hidden layer at one site, beside a loop of nothing but fused multiply-adds.
 * One operation is one floating-point operation, so scores per nanosecond are GFLOP/s.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.Throughput)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(1)
public class KernelBenchmark {
  private static final VectorSpecies<Float> SPECIES = FloatVector.SPECIES_PREFERRED;
  private static final int OUTPUTS = 16;
  private static final int INPUTS = 2 * OUTPUTS;
  private static final int SITES = 8;
  private static final int LAYER_FLOPS = 2 * INPUTS * OUTPUTS * LANES * SITES;

  /** Enough independent chains to hide the latency, and few enough for 16 registers. */
  private static final int CHAINS = 12;

  private static final int PEAK_LANES = 1 << 16;

  private final float[] weights = random(Kernel.packedLength(INPUTS, OUTPUTS));
  private final float[] seeds = random(CHAINS * LANES);
  private final Rows in = rows(SITES * INPUTS * LANES);
  private final Rows out = rows(SITES * OUTPUTS * LANES);
  private final Rows inSpans = rows(INPUTS * Kernel.SPAN);
  private final Rows outSpans = rows(OUTPUTS * Kernel.SPAN);
  private final Rows sums = new Rows(INPUTS * OUTPUTS * Kernel.PARTIALS);
  private final float[] total = new float[LANES];

  private static Rows rows(int length) {
    Rows rows = new Rows(length);
    float[] values = random(length);
    for (int i = 0; i < length; i++) {
      rows.set(i, values[i]);
    }
    return rows;
  }

  private static float[] random(int length) {
    SplittableRandom random = new SplittableRandom(length);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) random.nextDouble(-1, 1);
    }
    return values;
  }

  /** The most that one core can do. */
  @Benchmark
  @OperationsPerInvocation(2 * CHAINS * PEAK_LANES)
  public float[] fmaPeak() {
    FloatVector x = FloatVector.fromArray(SPECIES, weights, 0);
    FloatVector y = FloatVector.fromArray(SPECIES, weights, LANES);
    FloatVector a = FloatVector.fromArray(SPECIES, seeds, 0);
    FloatVector b = FloatVector.fromArray(SPECIES, seeds, LANES);
    FloatVector c = FloatVector.fromArray(SPECIES, seeds, 2 * LANES);
    FloatVector d = FloatVector.fromArray(SPECIES, seeds, 3 * LANES);
    FloatVector e = FloatVector.fromArray(SPECIES, seeds, 4 * LANES);
    FloatVector f = FloatVector.fromArray(SPECIES, seeds, 5 * LANES);
    FloatVector g = FloatVector.fromArray(SPECIES, seeds, 6 * LANES);
    FloatVector h = FloatVector.fromArray(SPECIES, seeds, 7 * LANES);
    FloatVector i = FloatVector.fromArray(SPECIES, seeds, 8 * LANES);
    FloatVector j = FloatVector.fromArray(SPECIES, seeds, 9 * LANES);
    FloatVector k = FloatVector.fromArray(SPECIES, seeds, 10 * LANES);
    FloatVector l = FloatVector.fromArray(SPECIES, seeds, 11 * LANES);
    for (int step = 0; step < PEAK_LANES / SPECIES.length(); step++) {
      a = x.fma(y, a);
      b = x.fma(y, b);
      c = x.fma(y, c);
      d = x.fma(y, d);
      e = x.fma(y, e);
      f = x.fma(y, f);
      g = x.fma(y, g);
      h = x.fma(y, h);
      i = x.fma(y, i);
      j = x.fma(y, j);
      k = x.fma(y, k);
      l = x.fma(y, l);
    }
    a.add(b)
        .add(c)
        .add(d)
        .add(e)
        .add(f)
        .add(g)
        .add(h)
        .add(i)
        .add(j)
        .add(k)
        .add(l)
        .intoArray(total, 0);
    return total;
  }

  /** The layer kernel, which forward, tangent and backward passes all spend their time in. */
  @Benchmark
  @OperationsPerInvocation(LAYER_FLOPS)
  public Rows layer() {
    for (int site = 0; site < SITES; site++) {
      KERNEL.mix(weights, INPUTS, OUTPUTS, in, site * INPUTS * LANES, out, site * OUTPUTS * LANES);
    }
    return out;
  }

  /** The gradient of the layer with respect to its weights. */
  @Benchmark
  @OperationsPerInvocation(LAYER_FLOPS)
  public Rows weightGradient() {
    KERNEL.correlate(outSpans, OUTPUTS, inSpans, INPUTS, SITES * LANES, sums);
    return sums;
  }
}
