package org.latdiff.analysis.internal.fit;

import java.util.List;
import java.util.Optional;
import org.latdiff.Warning;
import org.latdiff.settings.FitSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.util.internal.Text;

/** The reasons to doubt a fit. */
final class FitChecks {
  

  /** One right fit in 200 has a lower p-value. */
  private static final double LEAST_P = 0.005;

  private static final int FEWEST_SAMPLES = 20;

  /** Somewhere the other states must fall below this share of the lightest. */
  private static final double MOST_CONTAMINATION = 0.25;

  /** A fit whose criterion is better by this much is 20 times as likely. */
  private static final double CLEARLY_BETTER = 6;

  private FitChecks() {}

  static Warning noSignal() {
    return Warning.doubt(
        "no-signal",
        "the correlator stands clear of its noise on too few times to give a mass; collect more"
            + " configurations, or fit earlier times");
  }

  static Warning unresolved() {
    return noPlateau("no fit tells its lightest state from zero or from the others");
  }

  private static Warning noPlateau(String reason) {
    return Warning.doubt(
        "no-plateau",
        "the effective mass does not level off, as "
            + reason
            + "; look at the correlator, subtract any constant, and collect more configurations or"
            + " take a longer lattice");
  }

  /** Whether the lightest state stands alone anywhere. */
  static Optional<Warning> plateau(FitScan scan, Settings settings) {
    FitScan.Rated best = scan.resolved().get(0);
    if (scan.unresolved().stream()
        .anyMatch(other -> other.criterion() < best.criterion() - CLEARLY_BETTER)) {
      return Optional.of(
          noPlateau("the data ask for a constant, or for a lighter state than they can resolve"));
    }
    int lastTime = scan.signal().lastTime();
    double contamination = best.fit().contamination(lastTime);
    if (contamination > MOST_CONTAMINATION) {
      return Optional.of(
          noPlateau(
                  Text.format(
                      "other states never add less than %.0f%% to the lightest",
                      100 * contamination))
              .with("contamination", contamination));
    }
    long all = clear(scan.covariance().points(), lastTime);
    long fitted = clear(best.fit().window().points(), lastTime);
    return settings.has(FitSettings.TIMES)
            || (fitted >= Math.min(4, Math.max(3, all - 1)) && 4 * fitted >= all)
        ? Optional.empty()
        : Optional.of(
            noPlateau(
                Text.format(
                    "the best fit holds on only %d of the %d times with a signal", fitted, all)));
  }

  private static long clear(List<Point> points, int lastTime) {
    return points.stream().filter(point -> point.time() <= lastTime).count();
  }

  /** The factor by which a bad χ² widens the errors, or 1. */
  static double scale(Goodness goodness) {
    return goodness.p() < LEAST_P
        ? Math.sqrt(Math.max(1, goodness.chi2() / goodness.expected()))
        : 1;
  }

  static Optional<Warning> chi2(Goodness goodness) {
    if (goodness.freedom() == 0) {
      return Optional.of(
          Warning.doubt(
              "untested-fit",
              "the fit has as many parameters as times, so nothing tests it; give more `times` or"
                  + " fewer `states`"));
    }
    return goodness.p() < LEAST_P
        ? Optional.of(
            Warning.doubt(
                    "bad-chi2",
                    Text.format(
                        "the fit does not describe the data (chi2 = %.1f where %.3g is expected, p"
                            + " = %.1g), and its errors were widened %.1f times; try later `times`,"
                            + " more `states` or another `boundary`",
                        goodness.chi2(), goodness.expected(), goodness.p(), scale(goodness)))
                .with("p_value", goodness.p()))
        : Optional.empty();
  }

  /** Whether the covariance is known well enough for what was done with it. */
  static Optional<Warning> samples(SingleFit fit, Settings settings) {
    double samples = fit.window().covariance().samples();
    int points = fit.window().points().size();
    boolean asked = settings.has(FitSettings.UNCORRELATED);
    String count =
        Text.format("the data are worth %.0f independent samples, too few for ", samples);
    String covariance = count + "the covariance of " + points + " times";
    Warning warning;
    if (samples < FEWEST_SAMPLES) {
      warning =
          Warning.doubt("few-samples", count + "a covariance and a sound error; collect more");
    } else if (!asked && samples < (fit.isCorrelated() ? 2 * points : points + 2)) {
      warning =
          Warning.doubt(
              "few-samples",
              covariance
                  + (fit.isCorrelated() ? "" : ", so the fit is uncorrelated")
                  + "; collect more, fit fewer `times`, or give `uncorrelated`");
    } else if (!asked && !fit.isCorrelated()) {
      warning =
          Warning.note(
              "uncorrelated",
              count
                  + "a stable inverse of the covariance, so the fits are uncorrelated; their errors"
                  + " and p-values allow for the correlations");
    } else {
      return Optional.empty();
    }
    return Optional.of(warning.with("samples", samples));
  }

  /** What the Γ method says of the fluctuations of the mass itself. */
  static Warning ofChain(GammaMethod.Doubt doubt) {
    return Warning.doubt(
        Text.word(doubt),
        switch (doubt) {
          case TOO_FEW, FROZEN ->
              "the mass does not fluctuate enough for any error; collect more configurations";
          case TOO_SHORT ->
              "the chains are shorter than 50 tau_int of the mass, so its error is likely too"
                  + " small; run them for longer";
          case REPLICAS_DISAGREE ->
              "the chains disagree on the mass, so they are frozen or not thermalised; its error is"
                  + " the scatter between them";
        });
  }
}
