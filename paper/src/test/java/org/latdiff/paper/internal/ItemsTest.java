package org.latdiff.paper.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.paper.internal.Agreement.assertAgrees;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.latdiff.stats.Estimate;
import org.latdiff.workflow.Listener;
import picocli.CommandLine;

/** The numbers that the cheap items write, against values that owe nothing to a model. */
class ItemsTest {
  private static final String TOY_BUDGET = "--updates 2000 -n 32";

  /** Shared, so that each toy is trained once. */
  @TempDir static Path folder;

  private static List<CSVRecord> rows(String item, String flags, String file) throws IOException {
    ReproduceOptions options =
        CommandLine.populateCommand(new ReproduceOptions(), flags.split(" "));
    new Reproduction(item, options, 1, 1, Listener.DEAF, folder).run(text -> {});
    String text = Files.readString(folder.resolve(file + ".csv"));
    return CSVFormat.DEFAULT.builder().setHeader().get().parse(new StringReader(text)).getRecords();
  }

  private static double number(CSVRecord row, String column) {
    return Double.parseDouble(row.get(column));
  }

  private static Estimate estimate(CSVRecord row, String column) {
    return Estimate.of(number(row, column), number(row, column + " error"));
  }

  private static List<CSVRecord> curve(List<CSVRecord> rows, double mass2, String series) {
    String phase = mass2 > 0 ? "symmetric" : "broken";
    return rows.stream()
        .filter(row -> row.get("panel").startsWith(phase) && row.get("series").equals(series))
        .toList();
  }

  /** The toy's ∫ f exp(−S) dφ. */
  private static double integral(double mass2, DoubleUnaryOperator f) {
    double h = 0.01;
    return h
        * IntStream.rangeClosed(-1000, 1000)
            .mapToDouble(i -> h * i)
            .map(
                phi ->
                    f.applyAsDouble(phi)
                        * Math.exp(-mass2 * phi * phi / 2 - 0.4 * Math.pow(phi, 4) / 24))
            .sum();
  }

  /** The density after variance-expanding noise of σ = 25, up to a factor. */
  private static double diffused(double mass2, double t, double x) {
    double variance = (Math.pow(25, 2 * t) - 1) / (2 * Math.log(25));
    return integral(mass2, phi -> Math.exp(-(x - phi) * (x - phi) / (2 * variance)));
  }

  /** The root mean square of the difference, under the density, is a small share of the score's. */
  @Test
  void theLearnedScoresAreThoseOfTheDiffusedDensities() throws IOException {
    List<CSVRecord> rows = rows("toy-scores", TOY_BUDGET, "toy-scores");
    for (double mass2 : new double[] {1, -1}) {
      for (double tau : new double[] {0.01, 0.99}) {
        double misfit = 0;
        double size = 0;
        for (CSVRecord point : curve(rows, mass2, "τ = " + tau)) {
          double x = number(point, "x");
          double density = diffused(mass2, 1 - tau, x);
          double exact =
              (diffused(mass2, 1 - tau, x + 1e-4) - diffused(mass2, 1 - tau, x - 1e-4))
                  / 2e-4
                  / density;
          misfit += density * Math.pow(number(point, "y") - exact, 2);
          size += density * exact * exact;
        }
        assertThat(Math.sqrt(misfit / size)).as("m² = %s, τ = %s", mass2, tau).isLessThan(0.2);
      }
    }
  }

  /**
   * Up to a constant. A misfit that spread by 0.15 under the density would leave an ESS of 0.98.
   */
  @Test
  void theEffectiveActionIsThatOfTheDiffusedDensity() throws IOException {
    List<CSVRecord> rows = rows("toy-action", TOY_BUDGET, "toy-action");
    // The barrier between the wells is 3 m⁴ / 2λ high.
    assertThat(number(curve(rows, -1, "S").get(120), "y")).isCloseTo(3.75, within(0.01));
    for (double t : new double[] {0.15, 0.3, 0.45, 0.6}) {
      double[] moments = new double[3];
      for (CSVRecord point : curve(rows, -1, "t = " + t)) {
        double density = diffused(-1, t, number(point, "x"));
        double misfit = number(point, "y") + Math.log(density);
        Arrays.setAll(moments, k -> moments[k] + density * Math.pow(misfit, k));
      }
      double spread = Math.sqrt(moments[2] / moments[0] - Math.pow(moments[1] / moments[0], 2));
      assertThat(spread).as("t = %s", t).isLessThan(0.15);
    }
  }

  @Test
  void theToysTableHasLogZ() throws IOException {
    List<CSVRecord> rows = rows("toy-histograms", TOY_BUDGET, "toy-histograms-ess");
    for (int phase = 0; phase < 2; phase++) {
      double logZ = Math.log(integral(phase == 0 ? 1 : -1, phi -> 1));
      assertThat(number(rows.get(phase), "exact log Z")).isCloseTo(logZ, within(1e-8));
      assertAgrees(estimate(rows.get(phase), "log Z"), logZ, 0.008);
    }
  }

  /** The references come from Metropolis and cluster updates. The model is all but untrained. */
  @Test
  void theChainsOfTable1MatchAnIndependentSimulation() throws IOException {
    List<CSVRecord> rows =
        rows("table1", "--updates 3 -n 32 --steps 4 --probes 1 --widths 4", "table1");
    assertThat(rows)
        .extracting(row -> row.get("data") + " " + row.get("paper's Binder"))
        .containsExactly(
            "model, raw 0.535(24)",
            "model, reweighted 0.559(26)",
            "HMC, testing 0.547(22)",
            "HMC, training 0.548(5)");
    for (CSVRecord hmc : rows.subList(2, 4)) {
      assertAgrees(estimate(hmc, "⟨|M|⟩"), 0.61740, 0.015);
      assertAgrees(estimate(hmc, "χ′"), 3.637, 0.3);
      assertAgrees(estimate(hmc, "Binder"), 0.54703, 0.012);
    }
  }
}
