package org.latdiff.analysis.internal.curves;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Workers;
import org.latdiff.variates.internal.integration.Line;

/**
 * The action and some measurements on each field of an ensemble, as functions of one coupling. What
 * is constant or linear in it is taken once or twice, and all else at each value that is asked for.
 */
final class LineColumns {
  private static final int PROBES = 16;

  /** Where between the ends a line is tested. */
  private static final double[] INSIDE = {0.382, 0.707};

  private static final double ROUNDING = 1e-11;

  /** The step of a difference, over the distance between the ends. */
  private static final double NUDGE = 3e-4;

  private static final int ACTION = 0;

  private enum Dependence {
    CONSTANT,
    LINEAR,
    ANY
  }

  private final Line line;
  private final List<String> names;
  private final double low;
  private final double high;
  private final Dependence[] dependences;
  private final Map<Double, Map<Integer, double[]>> taken = new HashMap<>();

  /**
   * Measures every field.
   *
   * @param values all at which anything will be asked for
   * @param derivatives whether those of the action will be, too
   */
  LineColumns(
      StoredEnsemble ensemble,
      Line line,
      List<String> names,
      List<Double> values,
      boolean derivatives,
      int threads) {
    this.line = line;
    this.names = names;
    this.low = Collections.min(values);
    double highest = Collections.max(values);
    this.high = highest > low ? highest : low + 0.01 * Math.max(0.1, Math.abs(low));
    this.dependences = probe(ensemble);
    Map<Double, Set<Integer>> wanted = new TreeMap<>();
    for (int c = 0; c < dependences.length; c++) {
      for (double value : places(c, values, derivatives)) {
        wanted.computeIfAbsent(value, unused -> new TreeSet<>()).add(c);
      }
    }
    Require.heap(
        "the curve's table of " + ensemble.size() + " fields",
        8.0 * ensemble.size() * wanted.values().stream().mapToInt(Set::size).sum());
    List<ObjIntConsumer<double[]>> takers = new ArrayList<>();
    wanted.forEach((value, columns) -> takers.add(taker(value, columns, ensemble.size())));
    try (Workers team = new Workers(threads)) {
      team.forEach(
          ensemble.size(),
          (member, index) -> {
            double[] field = ensemble.field(index);
            takers.forEach(taker -> taker.accept(field, index));
          });
    }
  }

  /** The action's density, and then the named observables, as the theory at a value has them. */
  List<Observable> observables(Theory theory) {
    return Stream.concat(
            Stream.of(Observable.ACTION_DENSITY),
            theory.observables().stream().filter(each -> names.contains(each.name())))
        .toList();
  }

  private Dependence[] probe(StoredEnsemble ensemble) {
    List<Measurements> places =
        DoubleStream.concat(DoubleStream.of(0, 1), Arrays.stream(INSIDE))
            .mapToObj(share -> line.at(share == 1 ? high : low + share * (high - low)))
            .map(theory -> new Measurements(theory, observables(theory)))
            .toList();
    if (places.stream().map(Measurements::count).distinct().count() > 1) {
      throw new BadInputException(
          line.theory().name()
              + " has other observables at other couplings; give it the same ones everywhere");
    }
    Dependence[] found = new Dependence[places.get(0).count()];
    Arrays.fill(found, Dependence.CONSTANT);
    for (int n = 0; n < PROBES; n++) {
      double[] field = ensemble.field((int) ((long) n * ensemble.size() / PROBES));
      List<double[]> rows = places.stream().map(place -> place.row(field)).toList();
      for (int c = 0; c < found.length; c++) {
        int column = c;
        Dependence here = dependenceOf(rows.stream().mapToDouble(row -> row[column]).toArray());
        found[c] = Collections.max(List.of(found[c], here));
      }
    }
    return found;
  }

  /** From the values at both ends, and then inside. */
  private static Dependence dependenceOf(double[] at) {
    if (Arrays.stream(at).allMatch(value -> value == at[0])) {
      return Dependence.CONSTANT;
    }
    double slack = ROUNDING * (Math.abs(at[0]) + Math.abs(at[1]));
    return IntStream.range(0, INSIDE.length)
            .allMatch(i -> Math.abs(at[0] + INSIDE[i] * (at[1] - at[0]) - at[2 + i]) <= slack)
        ? Dependence.LINEAR
        : Dependence.ANY;
  }

  private List<Double> places(int column, List<Double> values, boolean derivatives) {
    if (dependences[column] != Dependence.ANY) {
      return dependences[column] == Dependence.LINEAR ? List.of(low, high) : List.of(low);
    }
    Stream<Double> near =
        column == ACTION && derivatives
            ? values.stream().flatMap(value -> stencil(value).stream())
            : Stream.empty();
    return Stream.concat(values.stream(), near).toList();
  }

  /**
   * Three places about a value. They stay between the ends, beyond which there may be no theory.
   */
  private List<Double> stencil(double value) {
    double step = NUDGE * (high - low);
    double centre = Math.max(low + step, Math.min(high - step, value));
    return List.of(Math.max(low, centre - step), centre, Math.min(high, centre + step));
  }

  private ObjIntConsumer<double[]> taker(double value, Set<Integer> columns, int size) {
    Theory theory = line.at(value);
    List<Measurement> all = new Measurements(theory, observables(theory)).columns();
    List<Measurement> chosen = columns.stream().map(all::get).toList();
    Map<Integer, double[]> own = new TreeMap<>();
    columns.forEach(c -> own.put(c, new double[size]));
    taken.put(value, own);
    List<double[]> targets = List.copyOf(own.values());
    return (field, index) -> {
      double[] row = Joint.row(chosen, theory, field);
      for (int c = 0; c < row.length; c++) {
        targets.get(c)[index] = row[c];
      }
    };
  }

  int count() {
    return dependences.length;
  }

  boolean hasLinearAction() {
    return dependences[ACTION] != Dependence.ANY;
  }

  private double[] stored(int column, double value) {
    return Objects.requireNonNull(taken.getOrDefault(value, Map.of()).get(column));
  }

  /** One of the {@link Measurements} of the observables. The caller must not change it. */
  double[] column(int column, double value) {
    if (dependences[column] != Dependence.LINEAR) {
      return stored(column, dependences[column] == Dependence.ANY ? value : low);
    }
    double share = (value - low) / (high - low);
    return combined(column, List.of(low, high), 1 - share, share);
  }

  private double[] combined(int column, List<Double> places, double... factors) {
    double[] sum = new double[stored(column, places.get(0)).length];
    for (int i = 0; i < factors.length; i++) {
      Sums.addScaled(factors[i], stored(column, places.get(i)), sum);
    }
    return sum;
  }

  private double[] timesVolume(double[] density) {
    double[] total = new double[density.length];
    Sums.scale(line.theory().lattice().volume(), density, total);
    return total;
  }

  /** S of each field. */
  double[] action(double value) {
    return timesVolume(column(ACTION, value));
  }

  /** Its derivative by the coupling. */
  double[] slope(double value) {
    if (hasLinearAction()) {
      double[] change = action(high);
      Sums.addScaled(-1, action(low), change);
      Sums.scale(1 / (high - low), change, change);
      return change;
    }
    List<Double> places = stencil(value);
    double span = places.get(2) - places.get(0);
    double[] slope = timesVolume(combined(ACTION, places, -1 / span, 0, 1 / span));
    Sums.addScaled(value - places.get(1), curvature(value), slope);
    return slope;
  }

  /** Its second derivative. */
  double[] curvature(double value) {
    if (hasLinearAction()) {
      return new double[stored(ACTION, low).length];
    }
    double factor = 1 / StrictMath.pow(NUDGE * (high - low), 2);
    return timesVolume(combined(ACTION, stencil(value), factor, -2 * factor, factor));
  }
}
