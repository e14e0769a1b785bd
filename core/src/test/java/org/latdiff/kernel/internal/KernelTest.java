package org.latdiff.kernel.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.kernel.internal.ChainKernel.CHAINS;
import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.rng.core.source32.XoShiRo128PlusPlus;
import org.junit.jupiter.api.Test;
import org.latdiff.util.internal.Rng;

/** The build runs this at each vector width that the processor has. */
class KernelTest {
  private static final Kernel SCALAR = new ScalarKernel("as the reference");

  private static Rows random(int length, long seed) {
    Rng random = Rng.of(seed, "kernel", length);
    Rows values = new Rows(length);
    for (int i = 0; i < length; i++) {
      values.set(i, (float) (3 * random.gaussian()));
    }
    return values;
  }

  /** The output starts as noise, so a write out of place or a missed one shows too. */
  private static void assertTwinsAgree(int outLength, BiConsumer<Kernel, Rows> operation) {
    Rows vector = random(outLength, -1);
    Rows scalar = random(outLength, -1);
    operation.accept(KERNEL, vector);
    operation.accept(SCALAR, scalar);
    assertThat(vector.data)
        .isNotEqualTo(random(outLength, -1).data)
        .containsExactly(scalar.data, within(0f));
  }

  @Test
  void theTestsRunOnTheVectorPath() {
    assertThat(KERNEL.description()).startsWith("vector");
  }

  @Property(seed = "1", tries = 150)
  void mix(
      @ForAll @IntRange(min = 1, max = 70) int inputs,
      @ForAll @IntRange(min = 1, max = 41) int outputs) {
    float[] weights = random(Kernel.packedLength(inputs, outputs), 1).data;
    Rows in = random(inputs * LANES + 5, 2);
    assertTwinsAgree(
        outputs * LANES + 9, (kernel, out) -> kernel.mix(weights, inputs, outputs, in, 5, out, 3));

    Rows out = new Rows(outputs * LANES);
    KERNEL.mix(weights, inputs, outputs, in, 5, out, 0);
    double expected = 0;
    for (int i = 0; i < inputs; i++) {
      expected +=
          weights[Kernel.packedIndex(outputs - 1, i, inputs)] * in.get(5 + i * LANES + LANES - 1);
    }
    assertThat((double) out.get(out.length - 1)).isCloseTo(expected, within(1e-3));
  }

  @Property(seed = "2", tries = 150)
  void correlate(
      @ForAll @IntRange(min = 1, max = 19) int aRows,
      @ForAll @IntRange(min = 1, max = 19) int bRows,
      @ForAll @IntRange(min = 1, max = 16) int sites) {
    Rows a = random(aRows * Kernel.SPAN, 1);
    Rows b = random(bRows * Kernel.SPAN, 2);
    assertTwinsAgree(
        aRows * bRows * Kernel.PARTIALS,
        (kernel, sums) -> kernel.correlate(a, aRows, b, bRows, sites * LANES, sums));
  }

  @Property(seed = "3", tries = 60)
  void elementWise(
      @ForAll @IntRange(min = 1, max = 40) int rows, @ForAll @IntRange(max = 4) int pairs) {
    int n = rows * LANES;
    Rows a = random(n + 100, 1);
    Rows b = random(n + 100, 2);
    int[] starts = {99, 0, 7, 64, 3, 3, 32, 90, 11};
    assertTwinsAgree(
        n + 8, (kernel, out) -> kernel.gather(a, starts, 1, 2 * pairs, 0.4f, out, 4, n));
    assertTwinsAgree(
        n + 8, (kernel, out) -> kernel.gather(a, starts, 0, 2 * pairs + 1, 0.4f, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.add(a, 1, b, 2, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.multiply(a, 1, b, 2, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.scale(0.3f, a, 1, out, 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.multiplyAdd(a, 1, b, 2, out, 4, out, 4, n));
    assertTwinsAgree(2 * n + 8, (kernel, out) -> kernel.silu(out, 1, out, n + 4, n));
    assertTwinsAgree(2 * n + 8, (kernel, out) -> kernel.oddSigmoid(out, 1, out, n + 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.sigmoid(a, out, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.copy(a, 1, out, 4, n));
    assertTwinsAgree(
        rows * Kernel.SPAN,
        (kernel, out) -> kernel.spread(a, 1, Kernel.LANES, rows, out, 4, Kernel.SPAN));
    assertTwinsAgree(2 * n + 8, (kernel, out) -> kernel.oddUnit(a, b, a, 2, out, 1, out, n + 4, n));
    assertTwinsAgree(n + 8, (kernel, out) -> kernel.weigh(0.3f, a, 1, b, rows, out, 4));
    assertTwinsAgree(n, (kernel, out) -> kernel.sinCos(a, out, new Rows(n), n));
    assertTwinsAgree(n, (kernel, out) -> kernel.sinCos(a, new Rows(n), out, n));
  }

  @Property(seed = "4", tries = 60)
  void contract(@ForAll long seed, @ForAll boolean adds, @ForAll boolean oneRow) {
    Rng random = Rng.of(seed, "terms", 0);
    Map<Integer, List<Terms.Term>> sums = new TreeMap<>();
    for (int k = 0; k < 40; k++) {
      sums.computeIfAbsent(random.below(9) * LANES, unused -> new ArrayList<>())
          .add(
              new Terms.Term(
                  (float) random.gaussian(), random.below(99), oneRow ? 7 : random.below(99)));
    }
    Rows in = random(99 + LANES, 1);
    assertTwinsAgree(10 * LANES, (kernel, out) -> kernel.contract(new Terms(sums, adds), in, out));
  }

  @Property(seed = "5")
  void matrixProduct(@ForAll boolean aDagger, @ForAll boolean bDagger, @ForAll boolean adds) {
    assertTwinsAgree(
        60 * LANES,
        (kernel, rows) ->
            kernel.matrixProduct(rows, 3, aDagger, 19 * LANES, bDagger, 40 * LANES, adds, LANES));
    assertTwinsAgree(
        60 * LANES,
        (kernel, rows) ->
            kernel.matrixProduct(rows, 3, aDagger, 19 * LANES, bDagger, 40 * LANES, adds, CHAINS));
  }

  @Property(seed = "5")
  void quaternionProduct(@ForAll boolean aDagger, @ForAll boolean bDagger, @ForAll boolean adds) {
    assertTwinsAgree(
        16 * CHAINS,
        (kernel, rows) ->
            kernel
                .chains()
                .quaternionProduct(
                    rows, 3, aDagger, 5 * CHAINS, bDagger, 10 * CHAINS, adds, CHAINS));
  }

  @Property(seed = "6", tries = 60)
  void outer(
      @ForAll @IntRange(min = 1, max = 11) int aRows,
      @ForAll @IntRange(min = 1, max = 7) int bRows) {
    Rows a = random(20 * LANES, 1);
    Rows b = random(20 * LANES, 2);
    assertTwinsAgree(
        80 * LANES,
        (kernel, sums) ->
            kernel.outer(a, new int[] {0, 70, 9}, aRows, b, new int[] {64, 5, 5}, bRows, sums));
  }

  private static ComplexBlock complex(int rows, int columns, long seed) {
    ComplexBlock matrix = ComplexBlock.of(rows + 1, columns + 2);
    Rng.of(seed, "complex", 0).gaussians(matrix.data());
    return matrix.block(1, 1, rows, columns);
  }

  @Property(seed = "7", tries = 100)
  void complexProduct(
      @ForAll @IntRange(min = 1, max = 11) int rows,
      @ForAll @IntRange(min = 1, max = 9) int inner,
      @ForAll @IntRange(min = 1, max = 19) int columns,
      @ForAll boolean adds) {
    ComplexBlock vector = complex(rows, columns, 1);
    ComplexBlock scalar = complex(rows, columns, 1);
    KERNEL.complexProduct(-1, complex(rows, inner, 2), complex(inner, columns, 3), vector, adds);
    SCALAR.complexProduct(-1, complex(rows, inner, 2), complex(inner, columns, 3), scalar, adds);
    assertThat(vector.data())
        .isNotEqualTo(complex(rows, columns, 1).data())
        .isEqualTo(scalar.data());
  }

  @Test
  void thePolynomialsMatchTheLibrary() {
    int n = 100 * LANES;
    Rows points = new Rows(n);
    Rows silu = new Rows(n);
    for (int i = 0; i < n; i++) {
      points.set(i, (i - n / 2) * 0.031f);
    }
    Rows sin = new Rows(n);
    Rows cos = new Rows(n);
    Rows slope = new Rows(n);
    KERNEL.sinCos(points, sin, cos, n);
    KERNEL.copy(points, 0, silu, 0, n);
    KERNEL.silu(silu, 0, slope, 0, n);
    for (int i = 0; i < n; i++) {
      double x = points.get(i);
      double gate = 1 / (1 + Math.exp(-x));
      assertThat((double) sin.get(i)).isCloseTo(Math.sin(x), within(4e-7));
      assertThat((double) cos.get(i)).isCloseTo(Math.cos(x), within(4e-7));
      assertThat((double) silu.get(i)).isCloseTo(x * gate, within(3e-7 * (1 + Math.abs(x))));
      assertThat((double) slope.get(i)).isCloseTo(gate * (1 + x * (1 - gate)), within(3e-6));
    }
  }

  @Property(seed = "21", tries = 20)
  void eachLaneDrawsXoshiro(@ForAll long seed, @ForAll @IntRange(min = 1, max = 16) int lanes) {
    int[] first = IntStream.generate(Rng.of(seed, "words", 0)::word).limit(4 * CHAINS).toArray();
    for (Kernel kernel : List.of(KERNEL, SCALAR)) {
      int[] streams = first.clone();
      Rows out = new Rows(9 * CHAINS);
      kernel.chains().uniforms(streams, lanes, out, 5);
      kernel.chains().uniforms(streams, lanes, out, 9);
      for (int lane = 0; lane < lanes; lane++) {
        XoShiRo128PlusPlus reference =
            new XoShiRo128PlusPlus(
                first[lane],
                first[CHAINS + lane],
                first[2 * CHAINS + lane],
                first[3 * CHAINS + lane]);
        int[] words = IntStream.generate(reference::nextInt).limit(5 + 9).toArray();
        for (int row = 0; row < 9; row++) {
          assertThat((double) out.get(row * CHAINS + lane))
              .isEqualTo(((words[5 + row] >>> 9) + 0.5) / (1 << 23));
        }
      }
    }
  }

  @Property(seed = "22", tries = 30)
  void sumRows(@ForAll @IntRange(max = 5) int pairs, @ForAll @IntRange(min = 1, max = 9) int rows) {
    Rows in = random(7 * CHAINS, 1);
    int[] starts = IntStream.range(0, 110).map(k -> k * k % 7 * CHAINS).toArray();
    assertTwinsAgree(
        10 * CHAINS,
        (kernel, out) -> kernel.chains().sumRows(in, starts, 2 * pairs, 2, CHAINS, out, rows));
  }

  @Property(seed = "24", tries = 30)
  void mirror(@ForAll @IntRange(min = 2, max = 5) int components, @ForAll boolean noisy) {
    int length = 6 * CHAINS;
    BiFunction<Integer, Integer, Rows[]> arrays =
        (count, seed) ->
            IntStream.range(0, count).mapToObj(a -> random(length, seed + a)).toArray(Rows[]::new);
    assertTwinsAgree(
        components * length,
        (kernel, out) -> {
          Rows[] spins = arrays.apply(components, 10);
          Rows dice = new Rows(length);
          dice.fill(0.3f);
          Mirror step =
              new Mirror(
                  0.2f,
                  noisy ? 1.5f : 0,
                  arrays.apply(components, 20),
                  arrays.apply(components, 30),
                  dice,
                  arrays.apply(Mirror.SCRATCH, 40));
          kernel.chains().mirror(step, spins, 1, CHAINS, 5);
          IntStream.range(0, components).forEach(a -> out.copy(a * length, spins[a], 0, length));
        });
  }

  /** Each die lies just above or below the chance that double precision gives. */
  @Property(seed = "23", tries = 40)
  void metropolisAcceptsWithTheRightChance(@ForAll long seed, @ForAll boolean reflects) {
    Proposal step =
        new Proposal(0.3f, -0.4f, 0.05f, reflects ? 1.1f : 0, 0.2f, reflects ? -1 : 1, 0.3f);
    int length = 50 * CHAINS;
    Rows old = random(length, seed);
    Rows sums = random(length, seed + 1);
    Rows trials = random(length, seed + 2);
    Rows dice = new Rows(length);
    SCALAR
        .chains()
        .metropolis(
            step, random(length, seed), 0, random(length, seed + 1), trials, dice, CHAINS, 50);
    for (int i = 0; i < length; i++) {
      double h = (double) step.coupling() * sums.get(i);
      DoubleUnaryOperator action = x -> x * (x * (step.square() + step.fourth() * x * x) - h);
      double loss = action.applyAsDouble(trials.get(i)) - action.applyAsDouble(old.get(i));
      // The rounding is that of the terms, which reach some hundreds here.
      double slack = 4e-7 * (3 + Math.pow(Math.abs(old.get(i)) + Math.abs(trials.get(i)), 4) / 20);
      double chance = Math.exp(-Math.max(0, loss) + (i % 2 == 0 ? -slack : slack));
      dice.set(i, (float) Math.max(0x1p-24, chance));
    }
    for (Kernel kernel : List.of(KERNEL, SCALAR)) {
      Rows x = random(length, seed);
      Rows noise = random(length, seed + 2);
      kernel.chains().metropolis(step, x, 0, random(length, seed + 1), noise, dice, CHAINS, 50);
      assertThat(noise.data).isEqualTo(trials.data);
      for (int i = 0; i < length; i++) {
        boolean accepts = i % 2 == 0 && dice.get(i) > 0x1p-24;
        assertThat(x.get(i)).isEqualTo((accepts ? trials : old).get(i));
      }
    }
  }

  /** Dice that differ in their last bit only tell whether the twins find the very same chance. */
  @Test
  void theTwinsAcceptAlike() {
    Proposal step = new Proposal(0.3f, 0.4f, 0.01f, 0, 0, 1, 0.1f);
    int length = 40 * CHAINS;
    Rows old = random(length, 1);
    int[] low = new int[length];
    for (int bit = 1 << 29; bit > 0; bit /= 2) {
      Rows dice = new Rows(length);
      for (int i = 0; i < length; i++) {
        dice.set(i, Float.intBitsToFloat(low[i] + bit));
      }
      List<Rows> moved = List.of(random(length, 1), random(length, 1));
      for (int k = 0; k < 2; k++) {
        (k == 0 ? KERNEL : SCALAR)
            .chains()
            .metropolis(
                step, moved.get(k), 0, random(length, 2), random(length, 3), dice, CHAINS, 40);
      }
      assertThat(moved.get(0).data).isEqualTo(moved.get(1).data);
      for (int i = 0; i < length; i++) {
        low[i] += moved.get(0).get(i) != old.get(i) ? bit : 0;
      }
    }
    assertThat(Arrays.stream(low).distinct().count()).isGreaterThan(length / 4);
  }

  @Test
  void aNanIsNotSwallowed() {
    for (Kernel kernel : List.of(KERNEL, SCALAR)) {
      Rows x = new Rows(LANES);
      x.set(3, Float.NaN);
      kernel.silu(x, 0, new Rows(LANES), 0, LANES);
      assertThat(x.get(3)).isNaN();
      assertThat(x.get(4)).isZero();
    }
  }

  @Property(seed = "40", tries = 20)
  void rowArithmetic(@ForAll @IntRange(min = 1, max = 9) int rows) {
    int length = rows * CHAINS;
    Rows a = random(length, 1);
    Rows b = random(length, 2);
    Rows c = random(length, 3);
    Rows positive = new Rows(length);
    SCALAR.chains().arithmetic().exp(a, positive, length);
    List<BiConsumer<RowArithmetic, Rows>> operations =
        List.of(
            (on, out) -> on.combine(0.3f, a, null, 0.7f, null, out, length),
            (on, out) -> on.combine(0.3f, a, b, 0.7f, null, out, length),
            (on, out) -> on.combine(0.3f, a, null, 0.7f, c, out, length),
            (on, out) -> on.combine(0.3f, a, b, 0.7f, c, out, length),
            (on, out) -> on.divide(a, b, out, length),
            (on, out) -> on.abs(a, out, length),
            (on, out) -> on.sqrt(positive, out, length),
            (on, out) -> on.exp(a, out, length),
            (on, out) -> on.log(positive, out, length));
    for (BiConsumer<RowArithmetic, Rows> operation : operations) {
      assertTwinsAgree(
          length + CHAINS, (kernel, out) -> operation.accept(kernel.chains().arithmetic(), out));
    }
    KERNEL.chains().arithmetic().log(positive, b, length);
    for (int i = 0; i < length; i++) {
      assertThat(positive.get(i) / Math.exp(a.get(i))).isCloseTo(1, within(1e-6));
      assertThat((double) b.get(i)).isCloseTo(Math.log(positive.get(i)), within(1e-6));
    }
  }

  @Test
  void aTrialIsAcceptedByItsLossAndNeverIfThatIsNaN() {
    float[] cases = {-3, 0, 0.6f, 0.8f, 50, Float.NaN, Float.intBitsToFloat(-1), 1f / 0};
    for (Kernel kernel : List.of(KERNEL, SCALAR)) {
      Rows x = new Rows(2 * CHAINS);
      Rows losses = new Rows(CHAINS);
      Rows halves = new Rows(CHAINS);
      losses.load(0, cases, 0, cases.length);
      halves.fill(0.5f);
      kernel.chains().accept(x, 1, losses, halves, halves, cases.length, 1);

      for (int lane = 0; lane < cases.length; lane++) {
        assertThat(x.get(CHAINS + lane)).isEqualTo(lane < 3 ? 0.5f : 0);
      }
    }
  }
}
