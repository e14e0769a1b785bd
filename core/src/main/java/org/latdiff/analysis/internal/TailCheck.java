package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.AnnotatedEnsemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.MeanTail;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.util.internal.Text;

/** Tests the tail of what an estimator averages: w·O for each measurement O, or O along a chain. */
public final class TailCheck {
  /** The code of its warning, whose numbers are named after the estimates in doubt. */
  private static final String CODE = "rare-fields";

  /** With a lower ESS, the tail of w·O is mostly that of w. */
  private static final double EVEN_WEIGHTS = 0.8;

  /** The rows that an estimator averages, each with its weight. They can be read again. */
  @FunctionalInterface
  interface Rows {
    void read(ObjDoubleConsumer<double[]> reader);
  }

  private final MeasuredTable table;
  private final List<MeanTail> tails = new ArrayList<>();

  /** The sums are those of the rows, and the estimates give their autocorrelation. */
  TailCheck(
      MeasuredTable table,
      Rows rows,
      WeightedSums sums,
      Map<String, Estimate> estimates,
      boolean reweightedDraws) {
    this.table = table;
    double[] correlated = new double[table.measurements().count()];
    for (Observable observable : table.observables()) {
      double tauInt = Objects.requireNonNull(estimates.get(observable.name())).tauInt().orElse(0.5);
      for (int c : table.measurements().of(observable).columns()) {
        correlated[c] = Math.max(correlated[c], 2 * tauInt);
      }
    }
    for (int c = 0; c < correlated.length; c++) {
      tails.add(
          new MeanTail(
              table.ensemble().size(),
              sums.mean(c),
              correlated[c],
              prior(table.measurements().columns().get(c), sums.ess(), reweightedDraws)));
    }
    rows.read(
        (row, weight) -> {
          for (int c = 0; c < correlated.length; c++) {
            tails.get(c).addMoments(row[c], weight);
          }
        });
    int[] suspects =
        IntStream.range(0, tails.size()).filter(c -> tails.get(c).isSuspect()).toArray();
    if (suspects.length > 0) {
      rows.read(
          (row, weight) ->
              Arrays.stream(suspects).forEach(c -> tails.get(c).addToTail(row[c], weight)));
    }
  }

  /**
   * A model's weights cancel a pole that comes from a zero of exp(−S), as its density has no such
   * zero.
   */
  private MeanTail.Prior prior(Measurement measurement, double ess, boolean reweightedDraws) {
    Theory theory = table.ensemble().theory();
    if (!reweightedDraws
        && measurement instanceof Joint.Component part
        && part.joint().hasPole(theory)) {
      return MeanTail.Prior.POLE;
    }
    boolean known =
        table.ensemble().description().plugin().hasEveryMoment(measurement)
            && !(measurement instanceof AnnotatedEnsemble.Given);
    return known || ess < EVEN_WEIGHTS ? MeanTail.Prior.LIGHT : MeanTail.Prior.UNKNOWN;
  }

  /**
   * A doubt that names the estimates which rare fields decide. It vouches for the rest if no other
   * doubt stands.
   */
  Optional<Warning> doubt(boolean otherwiseTrusted) {
    Map<String, List<Observable>> named = new LinkedHashMap<>();
    table.scalars().forEach(each -> named.put(each.name(), List.of(each)));
    table.correlators().forEach(each -> named.put(each.name(), each.entries()));
    List<OptionalDouble> shapes = tails.stream().map(MeanTail::heavyShape).toList();
    Map<String, Double> figures = new LinkedHashMap<>();
    List<String> findings = new ArrayList<>();
    named.forEach(
        (name, entries) -> {
          int[] columns =
              entries.stream()
                  .flatMapToInt(each -> Arrays.stream(table.measurements().of(each).columns()))
                  .flatMap(this::sharingAPole)
                  .distinct()
                  .toArray();
          OptionalDouble shape =
              Arrays.stream(columns).boxed().flatMapToDouble(c -> shapes.get(c).stream()).max();
          OptionalInt events =
              Arrays.stream(columns).flatMap(c -> tails.get(c).rareEvents().stream()).min();
          if (shape.isPresent() || events.isPresent()) {
            figures.put(name, shape.orElseGet(events::getAsInt));
            findings.add(
                name
                    + (shape.isPresent()
                        ? Text.format(" (Pareto k = %.2f)", shape.getAsDouble())
                        : Text.format(" (the same on all but %d)", events.getAsInt())));
          }
        });
    if (findings.isEmpty()) {
      return Optional.empty();
    }
    List<String> others =
        named.keySet().stream().filter(name -> !figures.containsKey(name)).toList();
    String text =
        "a few rare fields decide "
            + String.join(", ", findings)
            + ", so those estimates may be off by several of their errors; quote them only from a"
            + " far larger ensemble"
            + (otherwiseTrusted && !others.isEmpty()
                ? "; these still stand: " + String.join(", ", others)
                : "");
    Warning doubt = Warning.doubt(CODE, text);
    for (Map.Entry<String, Double> figure : figures.entrySet()) {
      doubt = doubt.with(figure.getKey(), figure.getValue());
    }
    return Optional.of(doubt);
  }

  /** The numbers that share a pole have one tail, and any of them may be the first to show it. */
  private IntStream sharingAPole(int column) {
    List<Measurement> columns = table.measurements().columns();
    return columns.get(column) instanceof Joint.Component own
            && own.joint().hasPole(table.ensemble().theory())
        ? IntStream.range(0, columns.size())
            .filter(
                c ->
                    columns.get(c) instanceof Joint.Component other
                        && other.joint().equals(own.joint()))
        : IntStream.of(column);
  }

  /** The names of the scalars and correlators whose tails these warnings doubt. */
  static Set<String> doubted(List<Warning> warnings) {
    return warnings.stream()
        .filter(each -> each.code().equals(CODE))
        .flatMap(each -> each.numbers().keySet().stream())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  /** The estimates that the tails leave standing, among those that have these warnings. */
  public static Map<String, Estimate> standing(
      Map<String, Estimate> estimates, List<Warning> warnings) {
    Map<String, Estimate> standing = new LinkedHashMap<>(estimates);
    standing.keySet().removeAll(doubted(warnings));
    return standing;
  }

  /** A chain that only serves to confirm some draws casts no doubt on them by its own tails. */
  public static Warning ofReference(Warning warning) {
    return warning.code().equals(CODE) ? Warning.note(CODE, warning.text()) : warning;
  }
}
