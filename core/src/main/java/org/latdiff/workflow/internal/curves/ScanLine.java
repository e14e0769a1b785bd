package org.latdiff.workflow.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.NumericalException;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ChainShift;
import org.latdiff.analysis.internal.curves.PooledCurve;
import org.latdiff.analysis.internal.curves.SmoothCurve;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Fluctuating;
import org.latdiff.stats.internal.NoisyCurve;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.internal.Context;

/** The points of a scan that differ in one key alone, and the curves between them. */
public final class ScanLine {
  /** About so many steps make up a curve, within these limits between two points. */
  private static final int STEPS = 48;

  private static final int FEWEST_STEPS = 2;
  private static final int MOST_STEPS = 8;

  /** What a curve is given as where it is cut. */
  private static final Estimate UNKNOWN = Estimate.of(Double.NaN, Double.NaN);

  private final String key;
  private final String setting;
  private final List<ScanRow> rows;
  private final List<Warning> warnings = new ArrayList<>();
  private final Map<String, Estimate[]> curves = new LinkedHashMap<>();

  /** Those in which a critical point shows, with their correlations, by the number of the step. */
  private final Map<String, Map<Integer, Fluctuating>> correlated = new HashMap<>();

  private double[] steps = {};

  private ScanLine(String key, String setting, List<ScanRow> rows, Context context) {
    this.key = key;
    this.setting = setting;
    this.rows = rows.stream().sorted(Comparator.comparingDouble(row -> row.number(key))).toList();
    if (!key.equals(ScanRow.LATTICE) && Arrays.stream(values()).distinct().count() > 1) {
      try {
        pool(context);
      } catch (BadInputException | NumericalException e) {
        warnings.add(note("there is no curve between the points: " + e.getMessage()));
      }
    }
  }

  /** Those along the coupling with the most values; if none varies, that along the lattices. */
  static List<ScanLine> among(List<ScanRow> rows, Context context) {
    ToLongFunction<String> values =
        name -> rows.stream().map(row -> row.number(name)).distinct().count();
    List<String> varied =
        rows.get(0).theory().couplings().keySet().stream()
            .filter(name -> values.applyAsLong(name) > 1)
            .toList();
    String key = varied.stream().max(Comparator.comparingLong(values)).orElse(ScanRow.LATTICE);
    Function<ScanRow, String> setting =
        row ->
            varied.stream()
                .filter(other -> !other.equals(key))
                .map(other -> other + "-" + Text.number(row.number(other)))
                .collect(Collectors.joining("_"));
    Map<List<Object>, List<ScanRow>> groups = new LinkedHashMap<>();
    for (ScanRow row :
        rows.stream()
            .sorted(Comparator.comparingDouble(each -> each.number(ScanRow.LATTICE)))
            .toList()) {
      Object lattice = varied.isEmpty() ? "" : row.cell(ScanRow.LATTICE);
      groups
          .computeIfAbsent(List.of(setting.apply(row), lattice), unused -> new ArrayList<>())
          .add(row);
    }
    return groups.values().stream()
        .map(group -> new ScanLine(key, setting.apply(group.get(0)), group, context))
        .toList();
  }

  private Warning note(String text) {
    return Warning.note("no-curve", text).about(label());
  }

  private void pool(Context context) {
    // A point may have been made twice, under two spellings.
    NavigableMap<Double, StoredEnsemble> ensembles = new TreeMap<>();
    rows.forEach(row -> ensembles.computeIfAbsent(row.number(key), unused -> fieldsOf(row)));
    if (ensembles.values().stream().map(StoredEnsemble::isWeighted).distinct().count() > 1) {
      throw new BadInputException("some have a model and some have none; scan them apart");
    }
    List<Double> sampled = List.copyOf(ensembles.keySet());
    List<Double> wanted = between(sampled);
    List<String> names = theory().observables().stream().map(Observable::name).toList();
    String task = "reweighting " + label();
    context.listener().advance(task, 0, wanted.size());
    PooledCurve pooled =
        new PooledCurve(
            new PooledCurve.Plan(theory(), key, sampled, wanted, names),
            value -> Objects.requireNonNull(ensembles.get(value)),
            context.threads());
    String logZ =
        ensembles.firstEntry().getValue().isWeighted() ? FreeEnergyCurve.LOG_Z : ChainShift.NAME;
    steps = wanted.stream().mapToDouble(value -> value).toArray();
    Set<String> cuts = new LinkedHashSet<>();
    for (int step = 0; step < steps.length; step++) {
      PooledCurve.Point point = pooled.at(steps[step]);
      if (point.doubts().isEmpty()) {
        Map<String, Fluctuating> found = new LinkedHashMap<>(point.observables());
        point.logZ().ifPresent(own -> found.put(logZ, own));
        keep(step, found);
      } else {
        cuts.add(
            Text.number(ensembles.floorKey(steps[step]))
                + " and "
                + Text.number(ensembles.ceilingKey(steps[step])));
      }
      context.listener().advance(task, step + 1, steps.length);
    }
    pooled.doubts().forEach(doubt -> warnings.add(doubt.about(label())));
    if (!cuts.isEmpty()) {
      warnings.add(
          note(
              Text.format(
                  "the curves are cut where the fields do not reach, between %s = %s; scan more"
                      + " values there",
                  key, Text.some(cuts.stream(), cuts.size()))));
    }
  }

  private static StoredEnsemble fieldsOf(ScanRow row) {
    DiskEnsemble fields =
        DiskEnsemble.open(
            row.fields()
                .orElseThrow(
                    () ->
                        new BadInputException(
                            "copy the scan to a plain directory, and run report")));
    if (!fields.hasFields() || !(fields.isWeighted() || fields.provenance().isChain())) {
      throw new BadInputException(row.name() + " lacks the fields or the weights that it takes");
    }
    return fields;
  }

  private List<Double> between(List<Double> sampled) {
    int count =
        Description.of(theory()).plugin().hasDearAction()
            ? FEWEST_STEPS
            : Math.max(FEWEST_STEPS, Math.min(MOST_STEPS, STEPS / (sampled.size() - 1)));
    List<Double> all = new ArrayList<>(sampled.subList(0, 1));
    for (int i = 1; i < sampled.size(); i++) {
      for (int step = 1; step < count; step++) {
        all.add(sampled.get(i - 1) + (sampled.get(i) - sampled.get(i - 1)) * step / count);
      }
      all.add(sampled.get(i));
    }
    return all;
  }

  private void keep(int step, Map<String, Fluctuating> found) {
    TheoryPlugin plugin = Description.of(theory()).plugin();
    found.forEach(
        (name, own) -> {
          curves
                  .computeIfAbsent(
                      name,
                      unused ->
                          Collections.nCopies(steps.length, UNKNOWN).toArray(Estimate[]::new))[
                  step] =
              own.estimate();
          if (name.equals(plugin.cumulant()) || name.equals(plugin.susceptibility())) {
            correlated.computeIfAbsent(name, unused -> new HashMap<>()).put(step, own);
          }
        });
  }

  /** The coupling that varies along it, or else {@code lattice}. */
  public String key() {
    return key;
  }

  /** The values of any other couplings that the scan varies, or empty. */
  public String setting() {
    return setting;
  }

  /** What tells it from the other lines of its scan, such as {@code 8x8_lambda-1}. */
  public String label() {
    Lattice lattice = theory().lattice();
    return Stream.of(
            key.equals(ScanRow.LATTICE) || lattice.dimension() == 0 ? "" : lattice.toString(),
            setting)
        .filter(part -> !part.isEmpty())
        .reduce((one, other) -> one + "_" + other)
        .orElse(theory().name());
  }

  /** That of its first point. */
  public Theory theory() {
    return rows.get(0).theory();
  }

  List<ScanRow> rows() {
    return rows;
  }

  List<Warning> warnings() {
    return warnings;
  }

  /** Those of its key at its points, rising. A lattice counts by its volume. */
  public double[] values() {
    return rows.stream().mapToDouble(row -> row.number(key)).toArray();
  }

  /** The names of all that it has points or a curve of. */
  public List<String> names() {
    return Stream.concat(
            rows.stream().flatMap(row -> row.estimates().keySet().stream()),
            curves.keySet().stream())
        .distinct()
        .toList();
  }

  /** The estimate at each point, from its own fields alone; NaN where there is none. */
  public List<Estimate> points(String name) {
    return rows.stream().map(row -> row.estimates().getOrDefault(name, UNKNOWN)).toList();
  }

  /** The values of the coupling that make up its curves. */
  public double[] steps() {
    return steps.clone();
  }

  /** The pooled estimate at each of those; NaN where the curve is cut. */
  public List<Estimate> curve(String name) {
    Estimate[] own = curves.get(name);
    return own == null ? Collections.nCopies(steps.length, UNKNOWN) : List.of(own);
  }

  /** The uncut stretches of the cumulant or of the susceptibility. */
  List<SmoothCurve> stretches(String name) {
    Map<Integer, Fluctuating> known = correlated.getOrDefault(name, Map.of());
    List<SmoothCurve> stretches = new ArrayList<>();
    for (int first = 0, end = 0; end <= steps.length; end++) {
      if (!known.containsKey(end)) {
        if (end > first) {
          stretches.add(
              new SmoothCurve(
                  Arrays.copyOfRange(steps, first, end),
                  IntStream.range(first, end).mapToObj(known::get).toList()));
        }
        first = end + 1;
      }
    }
    return stretches;
  }

  /** The points that have an error for an observable, if any do. */
  Optional<NoisyCurve> noisy(String name) {
    NavigableMap<Double, Estimate> known = new TreeMap<>();
    for (ScanRow row : rows) {
      Estimate estimate = row.estimates().getOrDefault(name, UNKNOWN);
      if (estimate.error() > 0) {
        known.put(row.number(key), estimate);
      }
    }
    return known.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new NoisyCurve(
                known.keySet().stream().mapToDouble(x -> x).toArray(),
                List.copyOf(known.values())));
  }
}
