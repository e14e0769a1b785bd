package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.stat.descriptive.moment.Skewness;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Plain;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.CrossFit;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.bases.Bases;

/**
 * Estimates to which control variates have been added, beside the plain ones. Any that would be
 * worse for it, or whose variates have too heavy a tail, stays plain.
 */
public final class Improvement {
  /** The means of the variates are tested on this many bins. */
  private static final int BINS = 256;

  /**
   * Where variates leave little but a heavy tail, these shares of the plain noise are left in, in
   * turn, until the error rests on many fields again.
   */
  private static final List<Double> DILUTIONS = List.of(0.02, 0.06, 0.2);

  /**
   * Variates that fit the sample almost exactly can fail on the values that it has not met. Among n
   * values at the sites those have a chance of 1/n, and shift a mean by about 1/√n of its plain
   * error. This many times that share of the plain noise is always left in.
   */
  private static final double UNSEEN = 2;

  private Improvement() {}

  /** Improves all that an ensemble can give. */
  public static Summary of(StoredEnsemble ensemble, Supplier<Variates> basis, int threads) {
    try (MeasuredTable table = MeasuredTable.of(ensemble, threads)) {
      return of(table, basis, threads, rows -> {});
    }
  }

  /**
   * With the fixed variates if these fields have any, and if they fit in the heap. Otherwise plain.
   */
  public static Summary ifPossible(MeasuredTable table, Consumer<MeasuredTable> export) {
    try {
      return of(table, Bases.fixed(table.ensemble()), table.threads(), export);
    } catch (BadInputException refused) {
      return ifAsked(table, Optional.empty(), export);
    }
  }

  /** With these variates if there are any, and otherwise plain. */
  public static Summary ifAsked(
      MeasuredTable table, Optional<Supplier<Variates>> basis, Consumer<MeasuredTable> export) {
    if (basis.isPresent()) {
      return of(table, basis.get(), table.threads(), export);
    }
    export.accept(table);
    return Summary.of(table, Summary.usualEstimator(table.ensemble()));
  }

  /**
   * Improves all that a table holds.
   *
   * @param export is given the table whose plain means are the estimates, while it is open
   */
  public static Summary of(
      MeasuredTable table, Supplier<Variates> basis, int threads, Consumer<MeasuredTable> export) {
    Estimator estimator = Summary.usualEstimator(table.ensemble());
    if (estimator == Estimator.RAW) {
      throw new BadInputException(
          "draws from the reverse SDE are not distributed as the theory, so no variate has mean"
              + " zero on them; sample again without `solver`");
    }
    Summary plain = Summary.of(table, estimator);
    try (CrossFit fit = new CrossFit(table, basis, threads)) {
      double[] leftIn = new double[table.measurements().count()];
      double values =
          (double) table.ensemble().size() * table.ensemble().theory().lattice().volume();
      Arrays.fill(leftIn, Math.min(1, UNSEEN / Math.sqrt(values)));
      for (int attempt = 0; ; attempt++) {
        try (MeasuredTable improved = improved(table, fit, leftIn.clone())) {
          Summary sharp = new EnsembleScan(improved, estimator, Optional.of(plain)).summary();
          Set<String> tailed = TailCheck.doubted(sharp.warnings());
          tailed.removeAll(TailCheck.doubted(plain.warnings()));
          if (tailed.isEmpty() || attempt == DILUTIONS.size()) {
            return better(table, improved, sharp, misfit(table, improved, fit), export);
          }
          dilute(table, tailed, DILUTIONS.get(attempt), leftIn);
        }
      }
    }
  }

  /**
   * The columns of a scalar may nearly cancel, as those of a susceptibility do, so they keep equal
   * shares.
   */
  private static void dilute(
      MeasuredTable table, Set<String> tailed, double share, double[] leftIn) {
    Function<Observable, IntStream> columns =
        each -> Arrays.stream(table.measurements().of(each).columns());
    table.observables().stream()
        .filter(each -> isAmong(each.name(), tailed))
        .flatMapToInt(columns)
        .forEach(c -> leftIn[c] = Math.max(leftIn[c], share));
    for (int link = 0; link < table.scalars().size(); link++) {
      for (Observable scalar : table.scalars()) {
        double most = columns.apply(scalar).mapToDouble(c -> leftIn[c]).max().orElse(0);
        columns.apply(scalar).forEach(c -> leftIn[c] = most);
      }
    }
  }

  private static MeasuredTable improved(MeasuredTable plain, CrossFit fit, double[] leftIn) {
    return plain.with(
        plain.scalars(),
        plain.correlators(),
        columns ->
            (row, index) -> {
              double[] values = fit.improved(index);
              double[] before = plain.row(index);
              for (int c = 0; c < leftIn.length; c++) {
                row[c] = values[c] + leftIn[c] * (before[c] - values[c]);
              }
            });
  }

  /** Whether a scalar is among some names, or an entry's correlator is. */
  private static boolean isAmong(String name, Set<String> names) {
    return names.contains(name) || names.contains(name.replaceFirst("\\(\\d+\\)$", ""));
  }

  /** Each estimate of an improved table, unless the plain one is to be preferred. */
  private static Summary better(
      MeasuredTable table,
      MeasuredTable improved,
      Summary sharp,
      Optional<Warning> misfit,
      Consumer<MeasuredTable> export) {
    Summary plain = sharp.plain().orElseThrow();
    Estimator estimator = Summary.usualEstimator(table.ensemble());
    Set<String> tailed = TailCheck.doubted(sharp.warnings());
    Set<String> worse = new LinkedHashSet<>();
    Map<String, Estimate> before = plain.entries();
    sharp
        .entries()
        .forEach(
            (name, after) -> {
              if (misfit.isPresent()
                  || isAmong(name, tailed)
                  || !isBetter(after, Objects.requireNonNull(before.get(name)))) {
                worse.add(name);
              }
            });
    try (MeasuredTable chosen = chosen(table, improved, worse)) {
      Summary better =
          worse.isEmpty()
              ? sharp
              : new EnsembleScan(chosen, estimator, Optional.of(plain)).summary();
      export.accept(chosen);
      List<Warning> warnings = new ArrayList<>(plain.warnings());
      misfit.ifPresent(warnings::add);
      warnings.addAll(further(better, plain, tailed));
      return better.with(warnings);
    }
  }

  /**
   * A plain estimate may be lost in its noise where the improved one is not. A constant has no
   * error to improve.
   */
  private static boolean isBetter(Estimate improved, Estimate plain) {
    return Double.isNaN(plain.error())
        ? Double.isFinite(improved.error())
        : improved.error() < plain.error();
  }

  /**
   * The table that has the plain columns for the observables of these names, and improved ones for
   * the rest.
   */
  private static MeasuredTable chosen(
      MeasuredTable plain, MeasuredTable improved, Set<String> worse) {
    List<Measurement> columns = plain.measurements().columns();
    List<Measurement> twins =
        IntStream.range(0, columns.size())
            .<Measurement>mapToObj(c -> new Plain(columns.get(c)))
            .toList();
    UnaryOperator<Observable> choice =
        each ->
            worse.contains(each.name())
                ? Observable.derived(
                    each.name(),
                    each.measurements().stream()
                        .map(own -> twins.get(columns.indexOf(own)))
                        .toList(),
                    each::value)
                : each;
    return plain.with(
        plain.scalars().stream().map(choice).toList(),
        plain.correlators().stream()
            .map(each -> Correlator.of(each.name(), each.entries().stream().map(choice).toList()))
            .toList(),
        wanted -> {
          int[] places =
              wanted.stream()
                  .mapToInt(each -> Math.max(twins.indexOf(each), columns.indexOf(each)))
                  .toArray();
          return (row, index) -> {
            for (int c = 0; c < places.length; c++) {
              row[c] = (wanted.get(c) instanceof Plain ? plain : improved).row(index)[places[c]];
            }
          };
        });
  }

  /**
   * With the fast noise gone, slow modes and frozen sectors can show that the plain estimates hid.
   */
  private static List<Warning> further(Summary better, Summary plain, Set<String> tailed) {
    List<String> known = plain.warnings().stream().map(Warning::code).toList();
    List<Warning> warnings = new ArrayList<>();
    better.warnings().stream()
        .filter(each -> !known.contains(each.code()) && TailCheck.doubted(List.of(each)).isEmpty())
        .forEach(each -> warnings.add(each.about("once improved")));
    List<String> spared =
        tailed.stream()
            .filter(name -> !TailCheck.doubted(plain.warnings()).contains(name))
            .toList();
    if (!spared.isEmpty()) {
      warnings.add(
          Warning.note(
              "left-plain",
              "a few rare fields would decide the improved "
                  + String.join(", ", spared)
                  + ", so those estimates are the plain ones; a larger ensemble may improve them"));
    }
    return warnings;
  }

  /**
   * Tests that each variate has mean zero, and so has what was added to each column. With a wrong
   * force the improved values would be those of the wrong theory, with tiny errors.
   */
  private static Optional<Warning> misfit(
      MeasuredTable plain, MeasuredTable improved, CrossFit fit) {
    int size = plain.ensemble().size();
    int columns = plain.measurements().count();
    int variates = fit.variates(0).length;
    double[][] bins = new double[variates + columns][Math.min(size, BINS)];
    for (int index = 0; index < size; index++) {
      int bin = (int) ((long) index * bins[0].length / size);
      double weight = fit.weight(index);
      double[] own = fit.variates(index);
      for (int k = 0; k < bins.length; k++) {
        bins[k][bin] +=
            weight
                * (k < variates
                    ? own[k]
                    : improved.row(index)[k - variates] - plain.row(index)[k - variates]);
      }
    }
    // What vanishes but for rounding has no reason to scatter about zero.
    double rounding =
        1e-5
            * Arrays.stream(bins, 0, variates)
                .mapToDouble(Sums::spread)
                .sorted()
                .skip(variates / 2)
                .findFirst()
                .orElse(0);
    return IntStream.range(0, bins.length)
        .filter(k -> k >= variates || Sums.spread(bins[k]) > rounding)
        .mapToDouble(k -> errorsFromZero(bins[k]))
        .filter(errors -> errors > 0)
        .boxed()
        .max(Comparator.naturalOrder())
        .map(
            errors ->
                Warning.doubt(
                        "variates-misfit",
                        Text.format(
                            "a control variate is %.0f errors from its mean of zero, so the fields"
                                + " do not follow this action, and the estimates are the plain"
                                + " ones; check the couplings and the convention, and that the"
                                + " chains are thermalised and move between sectors",
                            errors))
                    .with("errors", errors));
  }

  /**
   * The mean of a series in its errors, or 0 if that could be chance, given its skewness and its
   * length.
   */
  private static double errorsFromZero(double[] series) {
    Estimate mean = GammaMethod.analyse(List.of(series)).estimate();
    double errors = Math.abs(mean.value()) / mean.error();
    double independent = series.length / (2 * mean.tauInt().orElse(0.5));
    return errors
            > 4.5 + (12 + 15 * Math.abs(new Skewness().evaluate(series))) / Math.sqrt(independent)
        ? errors
        : 0;
  }
}
