package org.latdiff.ensemble.internal;

import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.latdiff.util.internal.Spool;
import org.latdiff.util.internal.Workers;

/**
 * A row of numbers for each field of an ensemble. Threads make them a block at a time, and each
 * block once. One thread reads them, best in order. Their size costs no heap.
 */
public final class FieldRows implements AutoCloseable {
  /** Fills the rows of some fields that follow one another. Each thread has its own. */
  @FunctionalInterface
  public interface Source {
    /** The rows of this many fields, which are at most {@link #BATCH}. */
    double[][] rows(int first, int count);
  }

  /** As many fields as the engine has lanes. */
  public static final int BATCH = 32;

  private static final int VALUES_PER_BLOCK = 1 << 17;

  private final int size;
  private final int perBlock;
  private final Workers team;
  private final IntFunction<Source> sources;
  private final Spool spool;
  private final double[] row;
  private double[] block = {};
  private int current = -1;
  private int latest = -1;

  /** Nothing is made until it is read, which must begin with the first row. */
  public FieldRows(int size, int width, int threads, Supplier<Source> source) {
    this.size = size;
    this.perBlock = Math.min(size, BATCH * Math.max(16, VALUES_PER_BLOCK / BATCH / width));
    this.team = new Workers(threads);
    this.sources = team.perMember(source);
    this.spool = new Spool((double) width * size);
    this.row = new double[width];
  }

  /** The row of one field, which holds until the next is asked for, and must not be changed. */
  public double[] get(int index) {
    if (index == latest) {
      return row;
    }
    int number = index / perBlock;
    while (number != current) {
      // The spool takes its blocks in order.
      int next = Math.min(number, current + 1);
      block = spool.block(next, perBlock * row.length, () -> make(next * perBlock));
      current = next;
    }
    System.arraycopy(block, index % perBlock * row.length, row, 0, row.length);
    latest = index;
    return row;
  }

  private double[] make(int first) {
    int count = Math.min(perBlock, size - first);
    double[] made = new double[perBlock * row.length];
    team.forEach(
        (count - 1) / BATCH + 1,
        (member, task) -> {
          int start = task * BATCH;
          double[][] rows =
              sources.apply(member).rows(first + start, Math.min(BATCH, count - start));
          for (int i = 0; i < rows.length; i++) {
            System.arraycopy(rows[i], 0, made, (start + i) * row.length, row.length);
          }
        });
    return made;
  }

  @Override
  public void close() {
    team.close();
    spool.close();
  }
}
