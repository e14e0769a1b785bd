package org.latdiff.stats;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EstimateTest {
  @ParameterizedTest
  @CsvSource({
    "0.61723, 0.00191, 0.6172(19)",
    "-0.125081, 0.00009, -0.125081(90)",
    "28.032, 1.34, 28.0(1.3)",
    "3.637, 0.0996, 3.64(10)",
    "3.637, 0.5, 3.64(50)",
    "5.2, 0.997, 5.2(1.0)",
    "12345.6, 234, 12350(230)",
    "-0.00001, 0.012, 0.000(12)",
    "36058.09991, 0.00042, 36058.09991(42)",
    "0.000002832, 0.00000006, 2.832(60)e-6",
    "0.00045, 0.00001, 0.000450(10)",
    "-0.0000000001, 0.0000012, 0.0(1.2)e-6",
    "1234567890, 2340000, 1.2346(23)e9",
    "0.1, NaN, 0.1 (no error)",
    "0, NaN, 0 (no error)",
    "2.5e-30, NaN, 2.5e-30 (no error)",
    "NaN, NaN, no value"
  })
  void printsTwoDigitsOfTheError(double value, double error, String text) {
    assertThat(Estimate.of(value, error)).hasToString(text);
  }
}
