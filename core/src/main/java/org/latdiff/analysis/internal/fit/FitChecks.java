package org.latdiff.analysis.internal.fit;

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

  /** On a plateau, other states move the effective mass by less than this share. */
  private static final double FLAT = 0.2;

  /** The fits that have a plateau must hold this much of the weight. */
  private static final double LEAST_WEIGHT = 0.3;

  /** A rival with greater odds than these is to be believed. */
  private static final double LONGEST_ODDS = 20;

  private FitChecks() {}

  static Warning noError() {
    return Warning.doubt(
        "no-error",
        "no entry of the correlator has an error, as they are constant or too few; give a row for"
            + " each of many configurations");
  }

  static Warning noSignal() {
    return Warning.doubt(
        "no-signal",
        "the correlator stands clear of its noise on too few times to give a mass; collect more"
            + " configurations, or fit earlier times");
  }

  static Warning unresolved() {
    return noPlateau(
        "the fits cannot tell the lightest state from a constant or from the next state");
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
    if (!scan.ranked().get(0).resolved() || scan.share(FitScan.Rated::resolved) < 0.5) {
      return Optional.of(unresolved());
    }
    if (scan.oddsOfAPower() > LONGEST_ODDS) {
      return Optional.of(noPlateau("a power of t fits far better than any states do"));
    }
    int lastTime = scan.signal().lastTime();
    long clear =
        scan.covariance().points().stream().filter(point -> point.time() <= lastTime).count();
    long needed = settings.has(FitSettings.TIMES) ? 1 : Math.max(2, clear / 4);
    return scan.share(each -> each.resolved() && each.fit().plateau(lastTime, FLAT) >= needed)
            >= LEAST_WEIGHT
        ? Optional.empty()
        : Optional.of(
            noPlateau(
                Text.format(
                    "the lightest state stands alone on fewer than %d of the %d times with a"
                        + " signal",
                    needed, clear)));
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
