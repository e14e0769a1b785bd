package org.latdiff.variates.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.latdiff.ensemble.internal.FieldRows;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.util.internal.Sums;

/**
 * The coefficients with which variates are added to each column of a table. The fields fall into
 * folds, by whole chains where there are enough, and each fold is measured with coefficients from
 * the others. So no coefficient has seen the field that it corrects, and no field is lost to the
 * fit.
 *
 * <p>A real field's correlator is first corrected by its {@link Response}. Then every column is.
 */
public final class CrossFit implements AutoCloseable {
  private static final int FOLDS = 4;

  /** A fit raises the variance by about the ratio of its coefficients to its fields. */
  private static final int FIELDS_PER_COEFFICIENT = 6;

  private static final int MOST_FIELDS = 12_288;

  /** Well above the rounding of float32 variates, squared. */
  private static final double RIDGE = 1e-9;

  private final MeasuredTable table;
  private final FieldRows variates;
  private final Response response;
  private final int columns;
  private final int[] foldStarts;
  private final double logMeanWeight;
  private final double[][] shares;
  private final List<double[][]> responses = new ArrayList<>();
  private final List<double[][]> coefficients = new ArrayList<>();

  /** Evaluates the variates of each field once, and fits. */
  public CrossFit(MeasuredTable table, Supplier<Variates> basis, int threads) {
    StoredEnsemble ensemble = table.ensemble();
    this.table = table;
    this.response = Response.of(basis.get(), ensemble.theory().lattice());
    this.variates =
        new FieldRows(
            ensemble.size(),
            response.width(),
            threads,
            () -> {
              Variates own = basis.get();
              return (first, count) ->
                  own.at(ensemble, IntStream.range(first, first + count).toArray());
            });
    this.columns = table.measurements().count();
    this.foldStarts = foldStarts(ensemble);
    this.logMeanWeight = table.logMeanWeight();
    this.shares =
        table.measurements().columns().stream().map(response::shares).toArray(double[][]::new);
    int count = Math.min(ensemble.size(), MOST_FIELDS);
    int[] sample =
        LongStream.range(0, count).mapToInt(n -> (int) (n * ensemble.size() / count)).toArray();
    double effective =
        WeightedSums.of(Arrays.stream(sample).mapToDouble(table::logWeight)).effectiveCount();
    int affordable = (int) (effective * (FOLDS - 1) / FOLDS / FIELDS_PER_COEFFICIENT);
    boolean correlated = Arrays.stream(shares).anyMatch(each -> Sums.dot(each, each) > 0);
    fitResponses(sample, correlated ? Math.min(response.heads(), affordable) : 0);
    fitColumns(sample, Math.min(response.offset(), affordable));
  }

  private static int[] foldStarts(StoredEnsemble ensemble) {
    int[] starts = new int[FOLDS];
    int[] chainEnds = ensemble.histories().stream().mapToInt(length -> length).toArray();
    Arrays.parallelPrefix(chainEnds, Integer::sum);
    for (int fold = 1; fold < FOLDS; fold++) {
      int even = (int) ((long) fold * ensemble.size() / FOLDS);
      starts[fold] =
          Arrays.stream(chainEnds)
              .filter(end -> Math.abs(end - even) <= ensemble.size() / FOLDS / 2)
              .boxed()
              .min(Comparator.comparingInt(end -> Math.abs(end - even)))
              .orElse(even);
    }
    return starts;
  }

  private int foldOf(int index) {
    int fold = FOLDS - 1;
    while (index < foldStarts[fold]) {
      fold--;
    }
    return fold;
  }

  /** The weight of a field, over the mean weight. */
  public double weight(int index) {
    return StrictMath.exp(table.logWeight(index) - logMeanWeight);
  }

  private void fitResponses(int[] sample, int used) {
    List<List<LeastSquares>> sums =
        Stream.generate(() -> response.sums(used)).limit(FOLDS).toList();
    for (int index : sample) {
      response.add(variates.get(index), weight(index), sums.get(foldOf(index)));
    }
    for (int fold = 0; fold < FOLDS; fold++) {
      List<LeastSquares> others = response.sums(used);
      for (int other : othersThan(fold)) {
        IntStream.range(0, others.size()).forEach(p -> others.get(p).add(sums.get(other).get(p)));
      }
      responses.add(Response.solve(others, each -> RIDGE));
    }
  }

  private static int[] othersThan(int fold) {
    return IntStream.range(0, FOLDS).filter(other -> other != fold).toArray();
  }

  /** The first regressor is the weight itself, whose coefficient is the mean and is not added. */
  private void fitColumns(int[] sample, int used) {
    List<LeastSquares> sums =
        Stream.generate(() -> new LeastSquares(1 + used, FOLDS * columns)).limit(FOLDS).toList();
    double[] origin = Arrays.copyOf(table.row(0), columns);
    double[] x = new double[1 + used];
    double[] y = new double[FOLDS * columns];
    for (int index : sample) {
      double[] row = variates.get(index);
      x[0] = 1;
      System.arraycopy(row, 0, x, 1, used);
      for (int fold : othersThan(foldOf(index))) {
        double[] values = withResponse(index, fold);
        Sums.addScaled(-1, origin, values);
        System.arraycopy(values, 0, y, fold * columns, columns);
      }
      double weight = weight(index);
      Sums.scale(weight, x, x);
      Sums.scale(weight, y, y);
      sums.get(foldOf(index)).add(x, y);
    }
    for (int fold = 0; fold < FOLDS; fold++) {
      LeastSquares others = new LeastSquares(1 + used, y.length);
      Arrays.stream(othersThan(fold)).forEach(other -> others.add(sums.get(other)));
      coefficients.add(
          Arrays.stream(others.solve(RIDGE), fold * columns, (fold + 1) * columns)
              .map(all -> Arrays.copyOfRange(all, 1, all.length))
              .toArray(double[][]::new));
    }
  }

  private double[] withResponse(int index, int fold) {
    double[] corrections = response.corrections(variates.get(index), responses.get(fold));
    double[] values = Arrays.copyOf(table.row(index), columns);
    Arrays.setAll(values, c -> values[c] + Sums.dot(shares[c], corrections));
    return values;
  }

  /** The improved measurements of one field. */
  public double[] improved(int index) {
    int fold = foldOf(index);
    double[] values = withResponse(index, fold);
    double[] row = variates.get(index);
    Arrays.setAll(values, c -> values[c] + Sums.dot(coefficients.get(fold)[c], row));
    return values;
  }

  /** The variates of one field. */
  public double[] variates(int index) {
    return Arrays.copyOf(variates.get(index), response.offset());
  }

  @Override
  public void close() {
    variates.close();
  }
}
