package org.latdiff.internal.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.internal.kernel.Kernel.LANES;
import static org.latdiff.internal.kernel.Kernels.KERNEL;

import java.util.List;
import java.util.function.BiConsumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.latdiff.internal.util.Rng;

/** The build runs this at each vector width that the processor has. */
class KernelTest {
  private static final Kernel SCALAR = new ScalarKernel("as the reference");

  private static float[] random(int length, long seed) {
    Rng random = Rng.of(seed, "kernel", length);
    float[] values = new float[length];
    for (int i = 0; i < length; i++) {
      values[i] = (float) (3 * random.gaussian());
    }
    return values;
  }

  /** The output starts as noise, so a write out of place or a missed one shows too. */
  private static void assertTwinsAgree(int outLength, BiConsumer<Kernel, float[]> operation) {
    float[] vector = random(outLength, -1);
    float[] scalar = vector.clone();
    operation.accept(KERNEL, vector);
    operation.accept(SCALAR, scalar);
    assertThat(vector).isNotEqualTo(random(outLength, -1)).containsExactly(scalar, within(0f));
  }

  @Test
  void theTestsRunOnTheVectorPath() {
    assertThat(KERNEL.description()).startsWith("vector");
  }

  @Property(seed = "1", tries = 150)
  void mix(
      @ForAll @IntRange(min = 1, max = 70) int inputs,
      @ForAll @IntRange(min = 1, max = 41) int outputs) {
    float[] weights = random(Kernel.packedLength(inputs, outputs), 1);
    float[] in = random(inputs * LANES + 5, 2);
    assertTwinsAgree(
        outputs * LANES + 9, (kernel, out) -> kernel.mix(weights, inputs, outputs, in, 5, out, 3));

    float[] out = new float[outputs * LANES];
    KERNEL.mix(weights, inputs, outputs, in, 5, out, 0);
    double expected = 0;
    for (int i = 0; i < inputs; i++) {
      expected +=
          weights[Kernel.packedIndex(outputs - 1, i, inputs)] * in[5 + i * LANES + LANES - 1];
    }
    assertThat((double) out[out.length - 1]).isCloseTo(expected, within(1e-3));
  }

  @Property(seed = "2", tries = 150)
  void correlate(
      @ForAll @IntRange(min = 1, max = 19) int aRows,
      @ForAll @IntRange(min = 1, max = 19) int bRows,
      @ForAll @IntRange(min = 1, max = 9) int sites) {
    float[] a = random(sites * aRows * LANES + 1, 1);
    float[] b = random(sites * bRows * LANES + 2, 2);
    assertTwinsAgree(
        aRows * bRows * Kernel.PARTIALS,
        (kernel, sums) -> kernel.correlate(a, 1, aRows, b, 2, bRows, sites, sums));
  }

  @Property(seed = "3", tries = 60)
  void elementWise(
      @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll @IntRange(max = 4) int pairs) {
    int n = rows * LANES;
    float[] a = random(n + 100, 1);
    float[] b = random(n + 100, 2);
    int[] starts = {99, 0, 7, 64, 3, 3, 32, 90, 11};
    assertTwinsAgree(
        n + 8, (kernel, out) -> kernel.gather(a, starts, 1, 2 * pairs, 0.4f, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.add(a, 1, b, 2, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.multiply(a, 1, b, 2, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.scale(0.3f, a, 1, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.multiplyAdd(a, 1, b, 2, out, 4, out, 4, n));
    assertTwinsAgree(2 * n + 8, (kernel, out) -> kernel.silu(out, 1, out, n + 4, n));
    assertTwinsAgree(n, (kernel, out) -> kernel.sinCos(a, out, new float[n], n));
    assertTwinsAgree(n, (kernel, out) -> kernel.sinCos(a, new float[n], out, n));
  }

  @Test
  void thePolynomialsMatchTheLibrary() {
    int n = 100 * LANES;
    float[] x = new float[n];
    for (int i = 0; i < n; i++) {
      x[i] = (i - n / 2) * 0.031f;
    }
    float[] sin = new float[n];
    float[] cos = new float[n];
    float[] silu = x.clone();
    float[] slope = new float[n];
    KERNEL.sinCos(x, sin, cos, n);
    KERNEL.silu(silu, 0, slope, 0, n);
    for (int i = 0; i < n; i++) {
      double gate = 1 / (1 + Math.exp(-x[i]));
      assertThat((double) sin[i]).isCloseTo(Math.sin(x[i]), within(4e-7));
      assertThat((double) cos[i]).isCloseTo(Math.cos(x[i]), within(4e-7));
      assertThat((double) silu[i]).isCloseTo(x[i] * gate, within(3e-7 * (1 + Math.abs(x[i]))));
      assertThat((double) slope[i]).isCloseTo(gate * (1 + x[i] * (1 - gate)), within(3e-6));
    }
  }

  @Test
  void aNanIsNotSwallowed() {
    for (Kernel kernel : List.of(KERNEL, SCALAR)) {
      float[] x = new float[LANES];
      x[3] = Float.NaN;
      kernel.silu(x, 0, new float[LANES], 0, LANES);
      assertThat(x[3]).isNaN();
      assertThat(x[4]).isZero();
    }
  }
}
