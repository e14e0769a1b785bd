package org.latdiff.paper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.paper.internal.Agreement.assertAgrees;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.stats.Estimate;

/**
 * The numbers quoted from arXiv:2510.26081 must land in the rows and columns that they belong to.
 */
class PaperValuesTest {
  /** From the form 0.5781(72). */
  private static Estimate parsed(String printed) {
    String[] parts = printed.split("[()]");
    BigDecimal value = new BigDecimal(parts[0]);
    return Estimate.of(value.doubleValue(), Integer.parseInt(parts[1]) * value.ulp().doubleValue());
  }

  @ParameterizedTest
  @CsvSource({
    "table1, 4, 3, 0.6188(19) 3.63(4) 0.548(5)",
    "table2, 16, 4, 0.282(23) 0.434(16) -60.22(16)",
    "table3, 4, 0, 0.025(5) 0.100(14) -238.83(15)",
    "table4, 10, 5, 0.4463(4) 0.0420(7) 0.4463(4) 0.0409(7) 0.84",
    "charge, 6, 3, 5.1 24"
  })
  void aTableHasItsRowsAndNoComments(String table, int rows, int row, String printed) {
    List<String> cells = List.of(printed.split(" "));
    assertThat(PaperValues.of(table))
        .hasSize(rows)
        .allSatisfy(
            each ->
                assertThat(each)
                    .hasSameSizeAs(cells)
                    .allMatch(cell -> cell.matches("-?[\\d.]+(\\(\\d+\\))?")))
        .element(row)
        .isEqualTo(cells);
  }

  @Test
  void eachChainOfTable4AgreesWithTheExactSolutionOfItsTheory() {
    List<Recipe> recipes = GaugeItems.recipes(1).toList();
    for (int row = 0; row < recipes.size(); row++) {
      Map<String, Double> exact = recipes.get(row).theory().exactValues();
      List<String> printed = PaperValues.of("table4").get(row);
      assertAgrees(parsed(printed.get(0)), exact.get("plaquette"), 0.001);
      assertAgrees(parsed(printed.get(1)), exact.get("topological_susceptibility"), 0.001);
    }
  }
}
