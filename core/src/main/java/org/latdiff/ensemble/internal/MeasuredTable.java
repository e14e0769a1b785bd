package org.latdiff.ensemble.internal;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Function;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Theories;

/**
 * A row of measurements for each field of an ensemble. Estimators and exporters read it as often as
 * they like, and each field is measured once. Its size costs no heap.
 */
public final class MeasuredTable implements AutoCloseable {
  /** Takes the rows, in order and on one thread. */
  @FunctionalInterface
  public interface Reader {
    /** Takes one field's measurements, its S and its log w. Without weights the last two are 0. */
    void accept(double[] row, double action, double logWeight);
  }

  /**
   * Fills the row of one field: its measurements, then S, the log density that made it, and the
   * change of S from its own couplings.
   */
  @FunctionalInterface
  private interface Source {
    void fill(int index, double[] row);
  }

  private static final Measurement DENSITY = Observable.ACTION_DENSITY.measurements().get(0);

  private final StoredEnsemble ensemble;
  private final List<Observable> scalars;
  private final List<Correlator> correlators;
  private final Measurements measurements;
  private final int count;
  private final int threads;
  private final FieldRows rows;

  /** Of these observables and correlators. Nothing is measured until it is read. */
  public MeasuredTable(
      StoredEnsemble ensemble,
      List<Observable> scalars,
      List<Correlator> correlators,
      int threads) {
    this(
        ensemble,
        scalars,
        correlators,
        threads,
        own -> ensemble.hasFields() ? own.fields() : own.storedColumns());
  }

  private MeasuredTable(
      StoredEnsemble ensemble,
      List<Observable> scalars,
      List<Correlator> correlators,
      int threads,
      Function<MeasuredTable, Source> sourceOf) {
    this.ensemble = ensemble;
    this.scalars = scalars;
    this.correlators = correlators;
    this.measurements = new Measurements(ensemble.theory(), observables());
    this.count = measurements.count();
    // Each thread holds a field, and there may be room for only one.
    long room = Runtime.getRuntime().maxMemory() / (16L * ensemble.theory().fieldSize());
    this.threads = (int) Math.max(1, Math.min(threads, room));
    this.rows =
        new FieldRows(
            ensemble.size(), count + 3, this.threads, () -> inBatches(sourceOf.apply(this)));
  }

  private FieldRows.Source inBatches(Source source) {
    return (first, size) -> {
      double[][] batch = new double[size][count + 3];
      IntStream.range(0, size).forEach(i -> source.fill(first + i, batch[i]));
      return batch;
    };
  }

  /**
   * A table of the same fields with the same weights, and other values. It must be closed first.
   *
   * @param values given the new table's measurements, fills their columns for the field of a number
   */
  public MeasuredTable with(
      List<Observable> otherScalars,
      List<Correlator> otherCorrelators,
      Function<List<Measurement>, ObjIntConsumer<double[]>> values) {
    return new MeasuredTable(
        ensemble,
        otherScalars,
        otherCorrelators,
        1,
        other -> {
          ObjIntConsumer<double[]> filler = values.apply(other.measurements.columns());
          return (index, row) -> {
            filler.accept(row, index);
            System.arraycopy(rows.get(index), count, row, other.count, 3);
          };
        });
  }

  /** Other functions of its columns, or of those of a second table. It must be closed first. */
  public MeasuredTable joined(
      MeasuredTable more, List<Observable> otherScalars, List<Correlator> otherCorrelators) {
    return with(
        otherScalars,
        otherCorrelators,
        wanted -> {
          int[] here = wanted.stream().mapToInt(measurements.columns()::indexOf).toArray();
          int[] there = wanted.stream().mapToInt(more.measurements.columns()::indexOf).toArray();
          return (row, index) -> {
            for (int c = 0; c < here.length; c++) {
              row[c] = here[c] >= 0 ? row(index)[here[c]] : more.row(index)[there[c]];
            }
          };
        });
  }

  /** Of all that an ensemble can give. */
  public static MeasuredTable of(StoredEnsemble ensemble, int threads) {
    return new MeasuredTable(ensemble, ensemble.observables(), ensemble.correlators(), threads);
  }

  private Source fields() {
    Theory theory = ensemble.theory();
    List<Measurement> columns = measurements.columns();
    List<Measurement> onField =
        columns.stream()
            .filter(each -> !each.equals(DENSITY) && !(each instanceof AnnotatedEnsemble.Given))
            .toList();
    boolean shifted = ensemble.madeFor().isPresent();
    boolean needsAction = ensemble.hasWeights() || columns.contains(DENSITY);
    return (index, row) -> {
      double[] field = ensemble.field(index);
      double[] values = Joint.row(onField, theory, field);
      double action =
          needsAction ? ensemble.storedAction(index).orElseGet(() -> theory.action(field)) : 0;
      int next = 0;
      for (int c = 0; c < count; c++) {
        if (columns.get(c) instanceof AnnotatedEnsemble.Given given) {
          row[c] = given.values().applyAsDouble(index);
        } else {
          row[c] =
              columns.get(c).equals(DENSITY) ? action / theory.lattice().volume() : values[next++];
        }
      }
      if (ensemble.hasWeights()) {
        row[count] = action;
        double asMade = shifted ? ensemble.actionAsMade(index) : action;
        // A chain has the density exp(−S) of its own couplings, but for a constant.
        row[count + 1] = ensemble.isWeighted() ? ensemble.logQ(index) : -asMade;
        row[count + 2] = asMade - action;
      }
    };
  }

  private Source storedColumns() {
    StoredColumns stored = new StoredColumns(ensemble.theory());
    Map<Measurement, String> holders = new LinkedHashMap<>();
    for (Observable observable : observables()) {
      for (int k = 0; k < observable.measurements().size(); k++) {
        holders.putIfAbsent(observable.measurements().get(k), stored.of(observable, k));
      }
    }
    List<String> names = List.copyOf(holders.values());
    String action = stored.action();
    return (index, row) -> {
      for (int c = 0; c < count; c++) {
        row[c] = ensemble.storedColumn(names.get(c), index);
      }
      if (ensemble.isWeighted()) {
        row[count] = ensemble.storedColumn(action, index);
        row[count + 1] = ensemble.logQ(index);
      }
    };
  }

  /** Hands each row to a reader, which must not keep it. */
  public void read(Reader reader) {
    for (int index = 0; index < ensemble.size(); index++) {
      double[] row = rows.get(index);
      reader.accept(row, row[count], logWeight(index));
    }
  }

  /** The measurements of one field, which hold until the next row is asked for. */
  public double[] row(int index) {
    return rows.get(index);
  }

  /** log w of one field. */
  public double logWeight(int index) {
    double[] row = rows.get(index);
    return 0 - row[count] - row[count + 1];
  }

  /** All its columns on the heap. */
  public ChainHistory history() {
    ChainHistory history = new ChainHistory(count, ensemble.histories());
    read((row, action, logWeight) -> history.add(row));
    return history;
  }

  /** log w of each field. */
  public double[] logWeights() {
    DoubleStream.Builder logs = DoubleStream.builder();
    read((row, action, logWeight) -> logs.add(logWeight));
    return logs.build().toArray();
  }

  /**
   * Hands over S − S′ of each field, where S′ is the action at the couplings that it now stands
   * for.
   */
  public void readShifts(DoubleConsumer reader) {
    read((row, action, logWeight) -> reader.accept(row[count + 2]));
  }

  /** The logarithm of the mean weight. */
  public double logMeanWeight() {
    WeightedSums sums = new WeightedSums(0);
    read((row, action, logWeight) -> sums.add(logWeight));
    return sums.logMeanWeight().value();
  }

  /** The weight of each field, over their mean. */
  public double[] weights() {
    double logMean = logMeanWeight();
    return Arrays.stream(logWeights()).map(log -> StrictMath.exp(log - logMean)).toArray();
  }

  public StoredEnsemble ensemble() {
    return ensemble;
  }

  public int threads() {
    return threads;
  }

  public Measurements measurements() {
    return measurements;
  }

  public List<Observable> scalars() {
    return scalars;
  }

  public List<Correlator> correlators() {
    return correlators;
  }

  /** Its scalars, and then the entries of its correlators. */
  public List<Observable> observables() {
    return Theories.flattened(scalars, correlators);
  }

  @Override
  public void close() {
    rows.close();
  }
}
