package org.latdiff.space.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.complex.ComplexField;
import org.hipparchus.linear.FieldLUDecomposition;
import org.hipparchus.linear.FieldMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.latdiff.Checks;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.util.internal.Rng;

class GaugeGroupTest {
  private static FieldMatrix<Complex> matrix(GaugeGroup group, double[] values) {
    FieldMatrix<Complex> matrix =
        MatrixUtils.createFieldMatrix(ComplexField.getInstance(), group.colours(), group.colours());
    for (int i = 0; i < group.size() / 2; i++) {
      matrix.setEntry(
          i / group.colours(), i % group.colours(), new Complex(values[2 * i], values[2 * i + 1]));
    }
    return matrix;
  }

  @ParameterizedTest
  @EnumSource(names = {"SU2", "SU3"})
  void aTurnIsTheExponentialSeries(GaugeGroup group) {
    Rng random = Rng.of(1, "test", 0);
    double[] x = Checks.gaussians(group.dimension(), random);
    double[] link = new double[group.size()];
    double[] algebra = new double[group.size()];
    group.haar(random, link, 0);
    group.algebra(1.7, x, 0, algebra);
    FieldMatrix<Complex> term = matrix(group, link);
    FieldMatrix<Complex> sum = term;
    for (int k = 1; k < 60; k++) {
      term = matrix(group, algebra).multiply(term).scalarMultiply(new Complex(1.0 / k));
      sum = sum.add(term);
    }
    group.turn(1.7, x, 0, link, 0, new double[3 * group.size()]);
    assertThat(Stream.of(sum.subtract(matrix(group, link)).getData()).flatMap(Stream::of))
        .allMatch(entry -> entry.norm() < 1e-13);
    assertThat(new FieldLUDecomposition<>(sum).getDeterminant().subtract(1).norm())
        .isLessThan(1e-13);
  }

  /**
   * Under Haar's measure |tr U|² averages to the number of singlets in N × N̄, and (tr U)^N to that
   * in N^N: one each.
   */
  @ParameterizedTest
  @EnumSource(names = {"SU2", "SU3"})
  void haarDrawsHaveTheMomentsOfTheCharacters(GaugeGroup group) {
    Rng random = Rng.of(2, "test", 0);
    WeightedSums sums = new WeightedSums(3);
    double[] link = new double[group.size()];
    for (int i = 0; i < 20_000; i++) {
      group.haar(random, link, 0);
      Complex trace = matrix(group, link).getTrace();
      sums.add(
          0,
          trace.getReal() + 1,
          trace.norm() * trace.norm(),
          trace.pow(group.colours()).getReal());
    }
    IntStream.range(0, 3)
        .forEach(
            k ->
                Checks.assertAgrees(
                    "moment " + k,
                    sums.estimate(new FunctionOfMeans(new int[] {k}, mean -> mean[0])),
                    1,
                    0.025));
  }
}
