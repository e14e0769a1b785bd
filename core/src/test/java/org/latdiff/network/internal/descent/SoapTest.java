package org.latdiff.network.internal.descent;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.util.internal.Sums;

class SoapTest {
  /**
   * |A (W − 1) B|², for two matrices that mix scales from 1 to 1/30 along axes that are not those
   * of W.
   */
  private static double finalLoss(boolean soap, int columns) {
    Parameters layout = new Parameters(false);
    layout.tensor("unused", 2, 3, 0);
    Parameters.Tensor tensor = layout.tensor("w", columns, 5, 0);
    Matrix a = Matrix.of(5, 5, (i, j) -> 1 + (i.equals(j) ? 0.15 : 0));
    Matrix b =
        Matrix.of(
            columns,
            columns,
            (i, j) -> (i % 2 == j % 2 ? 1.0 : -1.0) / columns + (i.equals(j) ? 0.03 : 0));
    Adam adam = Adam.from(new float[layout.size()]);
    Soap turned = new Soap(layout, soap ? Soap.firstState(layout) : new float[0]);
    Matrix weights = new Matrix(adam.values(), tensor.offset(), 5, columns);
    double loss = 0;
    for (int update = 0; update < 300; update++) {
      Matrix residual =
          a.times(
                  Matrix.of(
                      5, columns, (i, j) -> weights.get(i, j) - Math.sin(1 + i * i + 3 * j * j)))
              .times(b);
      loss = Sums.dot(Sums.widened(residual.data()), Sums.widened(residual.data()));
      float[] gradient = new float[layout.size()];
      new Matrix(gradient, tensor.offset(), 5, columns).set(a.times(residual).times(b));
      turned.step(adam, gradient, 0.05 * (1 - update / 300.0));
    }
    return loss;
  }

  @Test
  void itSolvesASkewProblemThatAdamDoesNot() {
    assertThat(finalLoss(true, 40)).isLessThan(0.1 * finalLoss(false, 40));
  }

  @Property(seed = "1", tries = 30)
  void aProductIsTheSumOfProducts(
      @ForAll @IntRange(min = 1, max = 20) int rows,
      @ForAll @IntRange(min = 1, max = 9) int inner,
      @ForAll @IntRange(min = 1, max = 70) int columns) {
    Matrix product =
        Matrix.of(rows, inner, (i, k) -> i - 2 * k)
            .times(Matrix.of(columns, inner, (j, k) -> j * k + 1).transposed());
    for (int i = 0; i < rows * columns; i++) {
      int row = i / columns;
      int column = i % columns;
      assertThat(product.get(row, column))
          .isEqualTo(IntStream.range(0, inner).map(k -> (row - 2 * k) * (column * k + 1)).sum());
    }
  }
}
