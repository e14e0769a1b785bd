package org.latdiff.workflow.internal.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.VectorEstimate;

class SignalTest {
  @ParameterizedTest
  @CsvSource({
    "9 7 5 4 5 7, 4",
    "9 7 5 4 3 3, 6",
    "9 7 1 0 5 0 1 7, 2",
    "9 1 -7 0 5 1 1 3 0, 5",
    "0 0 8 4 1 1 0, 4",
    "1 0 1 0, 3",
    "9 5 NaN NaN, 2"
  })
  void aCorrelatorIsFoldedAndEndsWithItsSignal(String inErrors, int length) {
    List<Estimate> entries =
        Arrays.stream(inErrors.split(" ")).map(x -> Estimate.of(Double.parseDouble(x), 1)).toList();

    assertThat(
            Signal.length(VectorEstimate.of(entries, new double[entries.size()][entries.size()])))
        .isEqualTo(length);
  }
}
