package org.latdiff.workflow.internal.race;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredColumns;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.variates.internal.integration.Node;

/**
 * What a contender measured, as an ensemble without fields, so that it is checked like any other.
 */
public final class Recorded extends StoredEnsemble {
  /**
   * Advice on the length of an ensemble, in settings that neither a race nor an integration has.
   */
  private static final Pattern LONGER =
      Pattern.compile("; [^;]*`(n|thinning|thermalisation|plain)`[^;]*");

  private final List<double[]> rows;
  private final Map<String, Integer> columns = new HashMap<>();

  /**
   * A row has the columns of the observables' {@link Measurements}, and that of a draw then has S
   * and log q.
   */
  private Recorded(
      Theory theory, Provenance made, List<Observable> observables, List<double[]> rows) {
    super(theory, rows.size(), made);
    this.rows = rows;
    StoredColumns names = new StoredColumns(theory);
    Measurements measurements = new Measurements(theory, observables);
    columns.put(names.action(), measurements.count());
    for (Observable observable : observables) {
      int[] places = measurements.of(observable).columns();
      for (int k = 0; k < places.length; k++) {
        columns.put(names.of(observable, k), places[k]);
      }
    }
  }

  /** What {@code measure} would find in such rows. */
  static Summary summary(
      Theory theory, Provenance made, List<Observable> observables, List<double[]> rows) {
    Recorded recorded = new Recorded(theory, made, observables, rows);
    return Summary.of(recorded, Summary.usualEstimator(recorded), observables, 1);
  }

  /** The same for chains of equal length, one after the other. */
  static Summary summary(
      Theory theory, int chains, List<Observable> observables, List<double[]> rows) {
    List<Integer> lengths = Collections.nCopies(chains, rows.size() / chains);
    return summary(
        theory, new Provenance(() -> "chains", 0, lengths, List.of()), observables, rows);
  }

  /**
   * Checks the chains at each node of an integration, and gives each kind of warning once.
   *
   * @param setting that which makes the chains longer
   */
  public static List<Warning> checksOf(List<Node> nodes, String setting) {
    Map<String, List<Warning>> byCode = new LinkedHashMap<>();
    for (Node node : nodes) {
      List<double[]> rows =
          node.chains().stream()
              .flatMapToDouble(Arrays::stream)
              .mapToObj(slope -> new double[] {slope})
              .toList();
      for (Warning warning :
          summary(node.theory(), node.chains().size(), List.of(node.slope()), rows).warnings()) {
        byCode
            .computeIfAbsent(warning.code(), unused -> new ArrayList<>())
            .add(advising(warning, setting));
      }
    }
    return byCode.values().stream()
        .map(alike -> alike.get(0).about("at " + alike.size() + " of " + nodes.size() + " nodes"))
        .toList();
  }

  /** A warning whose way to longer chains is this setting. */
  static Warning advising(Warning warning, String setting) {
    String text = LONGER.matcher(warning.text()).replaceAll("; raise " + setting);
    return new Warning(warning.code(), warning.severity(), text, warning.numbers());
  }

  @Override
  public boolean hasFields() {
    return false;
  }

  @Override
  public float[] storedField(int index) {
    throw new IllegalStateException("a race keeps no fields");
  }

  @Override
  public double storedColumn(String name, int index) {
    return rows.get(index)[Objects.requireNonNull(columns.get(name))];
  }

  @Override
  protected double storedLogQ(int index) {
    return rows.get(index)[rows.get(index).length - 1];
  }
}
