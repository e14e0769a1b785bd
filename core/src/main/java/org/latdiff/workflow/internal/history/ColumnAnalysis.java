package org.latdiff.workflow.internal.history;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.exchange.internal.series.History;
import org.latdiff.exchange.internal.series.Strand;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ColdStart;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.Interleaving;
import org.latdiff.stats.internal.MeanTail;
import org.latdiff.stats.internal.ParetoTail;
import org.latdiff.stats.internal.Standstill;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** The estimate of one observable of a history, and every reason to doubt it. */
final class ColumnAnalysis {
  private static final int FEWEST_EFFECTIVE = 100;

  /**
   * Interleaved chains may be correlated with one another, so an error from their mixture wins if
   * it is this much larger.
   */
  private static final double CLEARLY_LARGER = 1.3;

  /** What is kept of a column once it is analysed. */
  record Finding(
      String name,
      int column,
      Estimate estimate,
      double stride,
      List<Warning> warnings,
      List<String> notes) {}

  private final List<Strand> strands;
  private final List<double[]> values;
  private final int skipped;
  private final List<Warning> warnings = new ArrayList<>();

  private ColumnAnalysis(History history, int skipped) {
    this.strands = history.strands();
    this.values = strands.stream().map(Strand::values).toList();
    this.skipped = skipped;
  }

  /** Of a history from whose replicas this many rows are skipped already. */
  static Finding of(History history, int skipped) {
    ColumnAnalysis analysis = new ColumnAnalysis(history, skipped);
    Estimate estimate = analysis.estimate(history);
    return new Finding(
        history.name(),
        history.column(),
        estimate,
        history.stride(),
        analysis.warnings,
        history.notes());
  }

  /** For each replica, a series with the mean and the fluctuations of a column, weighted or not. */
  static List<double[]> linearised(History history) {
    return new ColumnAnalysis(history, 0).series(history);
  }

  private List<double[]> series(History history) {
    List<double[]> weights = history.weights();
    return weights.isEmpty() ? values : weighted(weights);
  }

  private Estimate estimate(History history) {
    List<double[]> series = series(history);
    GammaMethod.Result result =
        GammaMethod.analyseWithGaps(
            IntStream.range(0, series.size())
                .mapToObj(r -> strands.get(r).spread(series.get(r)))
                .toList());
    Estimate estimate = result.estimate();
    boolean interleaved = false;
    if (estimate.window().isPresent()) {
      Optional<Interleaving> turns = Interleaving.find(values);
      interleaved = turns.isPresent();
      if (interleaved) {
        estimate = interleaved(turns.get(), series, estimate);
      } else {
        standstills();
        ColdStart.find(values, estimate.window().getAsInt()).ifPresent(this::coldStart);
      }
      Repeat.find(values).ifPresent(this::repeated);
    }
    result.doubts().forEach(doubt -> warnings.add(GammaMethod.worded(doubt)));
    if (Warning.trusted(warnings)) {
      tail(MeanTail.of(series, estimate));
    }
    if (result.widening() > 1 && !interleaved && Warning.trusted(warnings)) {
      warnings.add(
          Warning.note(
                  "slow-mode",
                  Text.format(
                      "there is correlation beyond the usual window, so the window was widened, and"
                          + " the error is %.1f times as large",
                      result.widening()))
              .with("factor", result.widening()));
    }
    if (result.floored() && estimate.equals(result.estimate())) {
      warnings.add(
          Warning.note(
              "anticorrelated",
              "anticorrelated, so tau_int was floored at 1/2 and the error is on the safe side"));
    }
    int empty = strands.stream().mapToInt(Strand::emptyCells).sum();
    if (empty > 0) {
      warnings.add(
          Warning.note("gaps", empty + " empty cells were taken as not measured")
              .with("cells", empty));
    }
    return estimate;
  }

  /**
   * A series whose mean is Σ w x / Σ w, and whose fluctuations are those of that ratio, to first
   * order.
   */
  private List<double[]> weighted(List<double[]> weights) {
    int count = values.stream().mapToInt(replica -> replica.length).sum();
    double total = weights.stream().mapToDouble(Sums::total).sum();
    if (total == 0) {
      throw new BadInputException(
          "the weights add up to 0, so there is no mean; give `weight` another column");
    }
    double effective = total * total / weights.stream().mapToDouble(w -> Sums.dot(w, w)).sum();
    if (!(effective >= FEWEST_EFFECTIVE)) {
      warnings.add(
          Warning.doubt(
                  "few-samples",
                  Text.format(
                      "with their weights the rows are worth only %.0f samples, too few for a sound"
                          + " error; collect more",
                      effective))
              .with("effective", effective));
    }
    ParetoTail tail = new ParetoTail(count);
    weights.stream()
        .flatMapToDouble(Arrays::stream)
        .filter(w -> w != 0)
        .forEach(w -> tail.add(StrictMath.log(Math.abs(w))));
    tail.heavyShape(StrictMath.log(Math.abs(total) / count))
        .ifPresent(
            shape ->
                warnings.add(
                    Warning.doubt(
                            "heavy-tail",
                            Text.format(
                                "the weights have a heavy tail (k = %.2f), so the error may be far"
                                    + " too small; sample closer to the target",
                                shape))
                        .with("k", shape)));
    // Sums of differences keep a constant column constant.
    double origin = values.get(0)[0];
    double mean =
        origin
            + weightedDeviations(weights, origin, 0, 1 / total).stream()
                .mapToDouble(Sums::total)
                .sum();
    return weightedDeviations(weights, mean, mean, count / total);
  }

  /** offset + factor w (x − origin). */
  private List<double[]> weightedDeviations(
      List<double[]> weights, double origin, double offset, double factor) {
    return IntStream.range(0, values.size())
        .mapToObj(
            r -> {
              double[] x = values.get(r);
              double[] w = weights.get(r);
              return IntStream.range(0, x.length)
                  .mapToDouble(i -> offset + factor * w[i] * (x[i] - origin))
                  .toArray();
            })
        .toList();
  }

  private Estimate interleaved(Interleaving turns, List<double[]> series, Estimate mixed) {
    warnings.add(
        Warning.doubt(
                "interleaved",
                Text.format(
                    "strongly correlated at lag %d, as if %d chains or quantities took turns; label"
                        + " the rows in a column, and give it as `replica` or `tag`",
                    turns.period(), turns.period()))
            .with("lag", turns.period())
            .with("correlation", turns.correlation()));
    Estimate separate = GammaMethod.analyse(turns.separate(series)).estimate();
    return separate.window().isPresent() && CLEARLY_LARGER * separate.error() > mixed.error()
        ? separate
        : mixed;
  }

  private void tail(MeanTail tail) {
    String effect = ", so its mean may be off by several errors; ";
    tail.heavyShape()
        .ifPresent(
            shape ->
                warnings.add(
                    Warning.doubt(
                            "rare-fields",
                            Text.format(
                                "a few rare values decide it (Pareto k = %.2f)%slook for stray"
                                    + " rows, or collect far more",
                                shape, effect))
                        .with("pareto_k", shape)));
    tail.rareEvents()
        .ifPresent(
            events ->
                warnings.add(
                    Warning.doubt(
                            "rare-fields",
                            "it is the same on all but "
                                + events
                                + " rows"
                                + effect
                                + "collect more")
                        .with("events", events)));
  }

  private void standstills() {
    for (Standstill still : Standstill.find(values)) {
      Strand strand = strands.get(still.replica());
      int last = still.to() - 1;
      String lines = strand.lines(still.from(), last);
      String omit = "`omit` " + strand.omission(still.from(), last);
      String value = Text.number(still.value());
      Warning warning;
      if (still.length() == strand.size()) {
        warning =
            Warning.doubt(
                "frozen-replica",
                Text.format(
                    "%s stays at %s throughout while the others move, so it is frozen; run it"
                        + " again, or %s",
                    strand.name(),
                    value,
                    strand.standsTogether()
                        ? "leave it out with " + omit
                        : "see each alone by giving its column as `tag`"));
      } else if (still.to() == strand.size()) {
        warning =
            Warning.doubt(
                "dead-tail",
                Text.format(
                    "ends with %s on %s, unlike all before, as if that was never written or the"
                        + " chain froze; leave it out with %s",
                    value, lines, omit));
      } else {
        warning =
            Warning.doubt(
                "standstill",
                Text.format(
                    "stays at %s on %s, far longer than anywhere else; if those are not"
                        + " measurements, leave them out with %s",
                    value, lines, omit));
      }
      warnings.add(
          warning
              .with("first_line", strand.line(still.from()))
              .with("last_line", strand.line(last)));
    }
  }

  private void coldStart(ColdStart start) {
    Strand strand =
        start.replica() >= 0
            ? strands.get(start.replica())
            : Collections.max(strands, Comparator.comparingInt(Strand::size));
    int length = Math.min(start.length(), strand.size());
    // What lies within the noise of a single stretch can still bias the mean.
    int skip = skipped + strand.rowsFor(Math.min(2 * length, strand.size()));
    String where =
        start.replica() < 0
            ? "several replicas, up to their row " + (skipped + strand.rowsFor(length))
            : (strands.size() > 1 ? strand.name() : "the chain")
                + ", on "
                + strand.lines(0, length - 1);
    warnings.add(
        Warning.doubt(
                "cold-start",
                Text.format(
                    "the start of %s, is far from the later mean, so it is not thermalised or not"
                        + " data; leave it out with `skip` %d",
                    where, skip))
            .with("skip", skip));
  }

  private void repeated(Repeat repeat) {
    Strand original = strands.get(repeat.original().replica());
    Strand copy = strands.get(repeat.copy().replica());
    int from = repeat.copy().from();
    int last = from + repeat.length() - 1;
    if (!original.equals(copy) && from == 0 && repeat.original().from() == 0) {
      warnings.add(
          Warning.doubt(
              "copied-replica",
              Text.format(
                  "%s and %s begin with the same values, so they are not independent and the error"
                      + " is too small; keep one, and give each run its own seed",
                  original.name(), copy.name())));
      return;
    }
    warnings.add(
        Warning.doubt(
                "repeated-rows",
                Text.format(
                    "the values on %s repeat those from %s on, as after a restart, and count"
                        + " twice; leave them out with `omit` %s",
                    copy.lines(from, last),
                    original.lines(repeat.original().from(), repeat.original().from()),
                    copy.omission(from, last)))
            .with("first_line", copy.line(from))
            .with("last_line", copy.line(last)));
  }
}
