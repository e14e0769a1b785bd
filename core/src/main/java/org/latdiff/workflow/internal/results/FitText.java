package org.latdiff.workflow.internal.results;

import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.latdiff.analysis.internal.fit.Ansatz;
import org.latdiff.analysis.internal.fit.Ansatz.Term;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.analysis.internal.fit.Goodness;
import org.latdiff.analysis.internal.fit.Shape;
import org.latdiff.analysis.internal.fit.SingleFit;
import org.latdiff.analysis.internal.spectrum.Confinement;
import org.latdiff.analysis.internal.spectrum.Scales;
import org.latdiff.stats.Estimate;
import org.latdiff.util.internal.Text;

/** What {@code fit} prints. */
public final class FitText {
  private static final int MOST_ROWS = 6;

  private FitText() {}

  /** The result, how it was found, and the fits that weigh most. */
  public static String of(CorrelatorFit fit) {
    if (fit.best().isEmpty()) {
      return "mass         none\n";
    }
    SingleFit best = fit.best().get();
    Goodness goodness = best.goodness();
    boolean averaged = fit.fits().size() > 1;
    return "mass         "
        + number(fit.mass().estimate())
        + "\namplitude    "
        + number(fit.amplitude().estimate())
        + "\neach state   "
        + formula(fit.shape(), best.ansatz().alternating())
        + (averaged ? "\nbest fit     " : "\nfit          ")
        + described(best)
        + (best.isCorrelated() ? ", correlated" : ", uncorrelated")
        + Text.format(
            "\nchi2         %.3g for %d degrees of freedom", goodness.chi2(), goodness.freedom())
        + (best.isCorrelated() ? "" : Text.format(", where %.3g is expected", goodness.expected()))
        + (Double.isNaN(goodness.p()) ? "" : Text.format("; p = %.2g", goodness.p()))
        + "\n"
        + (best.states().size() > 1 ? "\n" + states(best) : "")
        + (averaged ? "\n" + fits(fit) : "");
  }

  /** What a run adds to its estimates. */
  public static String of(Scales scales, UnaryOperator<String> wording) {
    return scales
            .soundFit()
            .map(
                fit ->
                    Text.format(
                        "\nmass        %s   (from fits to %s, the best with %s)\n",
                        fit.mass().estimate(),
                        scales.correlator(),
                        described(fit.best().orElseThrow())))
            .or(
                () ->
                    scales
                        .doubt()
                        .map(doubt -> "\nmass        none: " + wording.apply(doubt.text()) + "\n"))
            .orElse("")
        + of(scales.confinement());
  }

  /** The Creutz ratios that have a signal, and the string tension; nothing but for gauge fields. */
  public static String of(Optional<Confinement> confinement) {
    if (confinement.isEmpty()) {
      return "";
    }
    List<Estimate> ratios = confinement.get().ratios();
    List<Integer> sides =
        IntStream.rangeClosed(1, ratios.size())
            .filter(a -> ratios.get(a - 1).error() > 0)
            .boxed()
            .toList();
    return "\n"
        + new TextTable<>(sides)
            .column("side", a -> a)
            .column("Creutz ratio", a -> ratios.get(a - 1))
        + (sides.size() < ratios.size()
            ? "The other sides, up to " + ratios.size() + ", give no ratio.\n"
            : "")
        + "string tension  "
        + confinement
            .get()
            .tension()
            .map(Estimate::toString)
            .orElse("none, as the ratios do not level off")
        + "\n";
  }

  /** An estimate, or the rough value of one that has no error. */
  private static String number(Estimate estimate) {
    return Double.isFinite(estimate.error())
        ? estimate.toString()
        : Double.isFinite(estimate.value())
            ? Text.format("about %.2g, with no error", estimate.value())
            : "none";
  }

  private static String formula(Shape shape, boolean alternating) {
    String factor = alternating ? "(-1)^t A " : "A ";
    return switch (shape.boundary()) {
      case OPEN -> factor + "exp(-m t): open";
      case PERIODIC ->
          Text.format("%s[exp(-m t) + exp(-m (%d - t))]: periodic", factor, shape.period());
      case ANTIPERIODIC ->
          Text.format("%s[exp(-m t) - exp(-m (%d - t))]: antiperiodic", factor, shape.period());
    };
  }

  /** The terms and the times of a fit, in words. */
  public static String described(SingleFit fit) {
    Ansatz ansatz = fit.ansatz();
    int oscillating = Collections.frequency(ansatz.terms(), Term.OSCILLATING);
    return ansatz.states()
        + (ansatz.states() == 1 ? " state" : " states")
        + (oscillating == 0 ? "" : " and " + oscillating + " oscillating")
        + (ansatz.terms().contains(Term.RISING) ? " and a rising term" : "")
        + Text.format(" on t = %d to %d", fit.first(), fit.last());
  }

  private static String states(SingleFit fit) {
    return new TextTable<>(fit.states())
        .column("term", state -> Text.word(state.kind()))
        .column("mass", state -> rough(state.mass()))
        .column("amplitude", state -> rough(state.amplitude()))
        .toString();
  }

  private static String rough(Estimate estimate) {
    return estimate.error() < 10 * Math.abs(estimate.value()) ? number(estimate) : "undetermined";
  }

  private static String fits(CorrelatorFit fit) {
    Function<Shape, String> other =
        shape ->
            shape.equals(fit.shape())
                ? ""
                : ", "
                    + Text.word(shape.boundary())
                    + (shape.period() > 0 ? " in " + shape.period() : "");
    return new TextTable<>(
            fit.fits().stream().filter(each -> each.weight() >= 0.005).limit(MOST_ROWS).toList())
        .column(
            "among " + fit.fits().size() + " fits",
            each -> described(each.fit()) + other.apply(each.fit().ansatz().shape()))
        .column("mass", each -> rough(each.fit().states().get(0).mass()))
        .column("p", each -> Text.format("%.2f", each.fit().goodness().p()))
        .column("weight", each -> Text.format("%.2f", each.weight()))
        .toString();
  }
}
