package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class DeriveTest {
  private static final int ROWS = 20_000;

  @TempDir static Path folder;

  /** x is a slow chain of unit variance, with τ_int = 19.5, and y is x plus a little fast noise. */
  @BeforeAll
  static void make() throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("config,x,<y>,seldom,noise\n");
    double x = 0;
    for (int row = 0; row < ROWS; row++) {
      x = 0.95 * x + Math.sqrt(1 - 0.95 * 0.95) * random.nextGaussian();
      double noise = random.nextGaussian();
      String seldom = row % 10 == 0 ? String.valueOf(5 + x) : "";
      text.append(
          row + "," + (5 + x) + "," + (5 + x + 0.1 * noise) + "," + seldom + "," + noise + "\n");
    }
    Files.writeString(folder.resolve("h.csv"), text);
    String theory = "--theory phi4 --lattice 4x8 --kappa 0.4 --lambda 0 -n 2048 --seed 1";
    Outcome.ok(folder, "generate " + theory + " -o @chains");
    Outcome.ok(folder, "sample phi4-8 -n 256 --seed 1 --no-fields -o @draws");
  }

  private static JsonNode derived(String formulas) {
    JsonNode columns =
        Outcome.ok(folder, "analyze @h.csv --json " + formulas).json().path("columns");
    return columns.get(columns.size() - 1);
  }

  @Test
  void whatTwoColumnsShareCancelsInTheirRatio() {
    JsonNode ratio = derived("--derive r=_y_/column_2");

    assertThat(ratio.path("name").asString()).isEqualTo("r");
    assertThat(ratio.path("error").asDouble())
        .isCloseTo(0.1 / 5 / Math.sqrt(ROWS), withinPercentage(8));
    Outcome.assertAgrees(ratio, 1, 0.001);
  }

  @Test
  void aColumnThatIsSeldomMeasuredKeepsItsAutocorrelation() {
    assertThat(derived("--derive s=x+3*seldom").path("error").asDouble())
        .isCloseTo(4 * Math.sqrt(2 * 19.5 / ROWS), withinPercentage(25));
    assertThat(derived("--derive s=seldom+noise/10 --derive t=2*s").path("error").asDouble())
        .isCloseTo(2 * Math.sqrt(2 * 19.5 / ROWS), withinPercentage(25));
  }

  @ParameterizedTest
  @ValueSource(strings = {"@chains", "@chains --at kappa=0.405", "@draws"})
  void aFormulaForTheSusceptibilityGivesItsError(String ensemble) {
    String slices = "(phi[0]+2*(phi[1]+phi[2]+phi[3])+phi[4])/8";
    JsonNode found =
        Outcome.ok(folder, "measure " + ensemble + " --json --derive chi=volume*" + slices)
            .json()
            .path("observables");

    for (String key : new String[] {"value", "error"}) {
      assertThat(found.path("chi").path(key).asDouble())
          .isCloseTo(found.path("susceptibility").path(key).asDouble(), withinPercentage(0.01));
    }
  }

  @Test
  void improvedEstimatesGiveTheFreeMass() {
    String formula = " --derive m=acosh((phi[1]+phi[3])/(2*phi[2]))";
    JsonNode found = Outcome.ok(folder, "measure @chains --improve --json" + formula).json();
    JsonNode mass = found.path("observables").path("m");

    double cosh = 1 / 0.4 - 1;
    Outcome.assertAgrees(mass, Math.log(cosh + Math.sqrt(cosh * cosh - 1)), 0.02);
    assertThat(mass.path("gain").asDouble()).isGreaterThan(10);
    assertThat(found.path("trusted").asBoolean()).isTrue();
  }

  @Test
  void logZKeepsTheShareOfTheSolver() {
    JsonNode found = Outcome.ok(folder, "measure @draws --json --derive f=-log_z/volume").json();

    assertThat(64 * found.at("/observables/f/error").asDouble())
        .isCloseTo(found.at("/log_z/error").asDouble(), within(1e-8));
  }

  @ParameterizedTest
  @CsvSource({"x/noise, not-linear", "log(-x), no-error", "x/(x-x), no-error"})
  void aFormulaWithNoSoundErrorIsADoubt(String formula, String code) {
    JsonNode found = Outcome.ok(folder, "analyze @h.csv --json --derive d=" + formula).json();

    assertThat(found.path("trusted").asBoolean()).isFalse();
    assertThat(found.path("checks").findValuesAsString("code")).contains(code);
  }

  @ParameterizedTest
  @CsvSource({
    "--derive a=bindr, binder",
    "--derive a=phi[8], phi[7]",
    "--derive binder=phi2, choose another name",
    "--derive a=kappa*2, depends on no estimate",
    "--derive phi2, a name and a formula",
    "--derive a=phi2 --estimator chain, leave out --estimator"
  })
  void aBadFormulaIsRefused(String flags, String words) {
    Outcome.of(folder, "measure @chains " + flags).assertRefused(words);
  }

  @Test
  void quantitiesThatNothingLinesUpAreRefused() throws IOException {
    Files.writeString(
        folder.resolve("log.txt"), "tag,value\n" + "a,1\na,2\nb,3\na,5\nb,4\n".repeat(9));

    Outcome outcome = Outcome.of(folder, "analyze @log.txt --derive r=a/b");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("no index shows which fluctuations belong together");
  }

  @Test
  void theFluctuationsAreAHistoryWithTheSameEstimates() {
    JsonNode found = Outcome.ok(folder, "measure @draws --json --fluctuations @f.npy").json();
    JsonNode again = Outcome.ok(folder, "analyze @f.npy --json").json().at("/columns/6");

    assertThat(found.at("/fluctuations/names/6").asString()).isEqualTo("binder");
    assertThat(again.path("value").asDouble())
        .isCloseTo(found.at("/observables/binder/value").asDouble(), within(1e-12));
    assertThat(again.path("error").asDouble())
        .isCloseTo(found.at("/observables/binder/error").asDouble(), withinPercentage(25));
  }
}
