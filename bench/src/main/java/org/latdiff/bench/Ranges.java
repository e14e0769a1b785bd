package org.latdiff.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.latdiff.analysis.Analysis;
import org.latdiff.diffusion.Sampler;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Text;

/** The ESS of the shipped ranges against coupling and volume, and how far off their log Z is. */
final class Ranges {
  private static final int[] EXTENTS = {8, 16, 32};

  /** On 16x16, twice as many on 8x8 and half on 32x32. Even weights need few. */
  private static final Map<String, Integer> DRAWS = Map.of("phi4-range", 1024, "u1-range", 128);

  private static final int USUAL_DRAWS = 64;

  /** The hardest limits, and points between those of the ensembles that trained a model. */
  private static final List<String> POINTS =
      List.of(
          "phi4-range kappa=0.4,lambda=0.3",
          "phi4-range kappa=0.56,lambda=0.75",
          "phi4-range kappa=0.67,lambda=0.5",
          "phi4-range kappa=0.68,lambda=1",
          "phi4-range kappa=0.68,lambda=0.3",
          "u1-range beta=4.6",
          "u1-range beta=7",
          "su2-range beta=4",
          "su3-range beta=6");

  private Ranges() {}

  /** The property {@code latdiff.points} is a pattern that chooses among the rows. */
  static String report() {
    Pattern chosen = Pattern.compile(System.getProperty("latdiff.points", ""));
    StringBuilder text =
        new StringBuilder(
            "ESS, and log Z or its errors from the exact one, on extents "
                + Arrays.toString(EXTENTS));
    for (String point : POINTS.stream().filter(chosen.asPredicate()).toList()) {
      String[] words = point.split(" ", 2);
      Sampler sampler =
          Sampler.of(ModelFiles.shipped(words[0]), SamplingSettings.AT.parse(words[1]));
      text.append(Text.format("\n%-36s", point));
      for (int extent : EXTENTS) {
        int count = DRAWS.getOrDefault(words[0], USUAL_DRAWS) * 16 / extent;
        text.append(cell(sampler.on(Lattice.of(extent, extent)).draw(count, 1220)));
      }
    }
    return text + "\n";
  }

  private static String cell(Ensemble drawn) {
    Analysis analysis = Analysis.reweighted(drawn);
    Estimate logZ = analysis.logZ().orElseThrow();
    OptionalDouble exact = drawn.theory().exactLogZ();
    return Text.format(
        "  %.3f %-14s",
        analysis.ess().orElseThrow(),
        exact.isEmpty()
            ? logZ
            : Text.format("(%+.1f)", (logZ.value() - exact.getAsDouble()) / logZ.error()));
  }
}
