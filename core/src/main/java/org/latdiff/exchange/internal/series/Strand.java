package org.latdiff.exchange.internal.series;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.latdiff.io.internal.files.Omissions;
import org.latdiff.util.internal.Text;

/** One column along one replica: the rows in which it has a value, in the order of their index. */
public final class Strand {
  private final Chain chain;
  private final Column column;
  private final int[] rows;

  /** The place of each among all the rows of the replica. */
  private final IntUnaryOperator ordinal;

  private final Spacing spacing;

  /**
   * The rows of one replica.
   *
   * @param given the file as the user gave it, if there are several
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and too long to copy.
  record Chain(Sheet sheet, @Nullable Path given, Roles roles, int[] rows) {}

  Strand(Chain chain, Column column) {
    this.chain = chain;
    this.column = column;
    int[] all = chain.rows();
    if (Arrays.stream(all).anyMatch(row -> Double.isNaN(column.at(row)))) {
      int[] present =
          IntStream.range(0, all.length).filter(i -> !Double.isNaN(column.at(all[i]))).toArray();
      this.ordinal = i -> present[i];
      this.rows = Arrays.stream(present).map(i -> all[i]).toArray();
    } else {
      this.ordinal = i -> i;
      this.rows = all;
    }
    Column index = chain.roles().index();
    int[] own = rows;
    this.spacing =
        new Spacing(index == null ? ordinal::applyAsInt : i -> index.at(own[i]), own.length);
  }

  /** The number of values. */
  public int size() {
    return rows.length;
  }

  /** The values, with no gaps between them. */
  public double[] values() {
    double[] values = new double[rows.length];
    Arrays.setAll(values, i -> column.at(rows[i]));
    return values;
  }

  /** Something for each value, at its place and with a NaN in each gap. */
  public double[] spread(double[] values) {
    return spacing.spread(values);
  }

  /** The index of each value, or without an index its place among the rows of the replica. */
  public double[] positions() {
    Column index = chain.roles().index();
    return IntStream.range(0, rows.length)
        .mapToDouble(i -> index == null ? ordinal.applyAsInt(i) : index.at(rows[i]) + 0)
        .toArray();
  }

  /** The number of the replica's rows, if nothing but their order places them. */
  public OptionalInt unindexedRows() {
    return chain.roles().index() == null
        ? OptionalInt.of(chain.rows().length)
        : OptionalInt.empty();
  }

  /** How many of the replica's rows lack a value. */
  public int emptyCells() {
    return chain.rows().length - rows.length;
  }

  /** How many of the replica's rows it takes to hold this many values. */
  public int rowsFor(int values) {
    return ordinal.applyAsInt(values - 1) + 1;
  }

  /** The line of the file on which a value stands. */
  public int line(int value) {
    return chain.sheet().line(rows[value]);
  }

  /** The lines from one value to another, in words. */
  public String lines(int first, int last) {
    String word = chain.sheet().lineWord();
    return (first == last
            ? word + " " + line(first)
            : Text.format("%ss %d to %d", word, line(first), line(last)))
        + (chain.given() == null ? "" : " of " + chain.sheet().file());
  }

  /** The same as the setting that omits them takes it. */
  public String omission(int first, int last) {
    return Omissions.spelt(
        chain.given(), Math.min(line(first), line(last)), Math.max(line(first), line(last)));
  }

  /** Whether no row of another replica stands between this one's. */
  public boolean standsTogether() {
    int[] all = chain.rows();
    return all[all.length - 1] - all[0] == all.length - 1;
  }

  /** The replica, as the user knows it. */
  public String name() {
    Column replica = chain.roles().replica();
    return replica == null
        ? chain.sheet().file().toString()
        : "replica "
            + replica.label(rows[0])
            + (chain.given() == null ? "" : " of " + chain.sheet().file());
  }

  Spacing spacing() {
    return spacing;
  }

  /** The cells of the column of weights; none if there is no such column. */
  double[] weights() {
    Column weight = chain.roles().weight();
    return weight == null
        ? new double[0]
        : Arrays.stream(rows).mapToDouble(row -> chain.sheet().required(weight, row)).toArray();
  }

  boolean hasLogWeights() {
    Column weight = chain.roles().weight();
    return weight != null && weight.name().matches("(?i)(log|ln).*");
  }
}
