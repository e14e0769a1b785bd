package org.latdiff.io.internal.store;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.latdiff.ensemble.internal.StoredColumns;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.NpyHeader;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Sums;

/**
 * One of an ensemble's arrays: its file, its element type, a shape whose first axis counts the
 * fields, and its rows.
 */
record ArrayLayout(String name, String type, int elementBytes, List<Long> shape, Encoder encoder) {
  static final String CONFIGS = "configs.npy";
  static final String LOG_Q = "log_q.npy";
  static final String ACTION = "action.npy";
  static final String FORCES = "forces.npy";
  static final String OBSERVABLES = "observables.npy";

  /** Fills the row of one field. */
  @FunctionalInterface
  interface Encoder {
    void encode(ByteBuffer row, float[] field, double logQ);
  }

  /**
   * The arrays of an ensemble or a shard: fields or their observables, then any forces or log q,
   * and then any S that the fields keep.
   */
  static List<ArrayLayout> of(EnsembleMeta meta) {
    Theory theory = meta.theory();
    long rows = meta.size();
    ArrayLayout first;
    if (meta.columns().isEmpty()) {
      FieldSpace space = Spaces.of(theory);
      LongStream extents = Arrays.stream(space.shape()).asLongStream();
      first =
          new ArrayLayout(
              CONFIGS,
              space.isComplex() ? "<c8" : "<f4",
              space.isComplex() ? 2 * Float.BYTES : Float.BYTES,
              LongStream.concat(LongStream.of(rows), extents).boxed().toList(),
              (row, field, logQ) -> row.asFloatBuffer().put(field));
    } else {
      List<Measurement> columns = List.copyOf(new StoredColumns(theory).all().values());
      first =
          new ArrayLayout(
              OBSERVABLES,
              "<f8",
              Double.BYTES,
              List.of(rows, (long) meta.columns().size()),
              (row, field, logQ) ->
                  row.asDoubleBuffer().put(Joint.row(columns, theory, Sums.widened(field))));
    }
    ArrayLayout density =
        new ArrayLayout(
            LOG_Q, "<f8", Double.BYTES, List.of(rows), (row, field, logQ) -> row.putDouble(logQ));
    if (meta.columns().isEmpty() && StoredEnsemble.keepsActions(theory, meta.provenance())) {
      return List.of(
          first,
          density,
          new ArrayLayout(
              ACTION,
              "<f8",
              Double.BYTES,
              List.of(rows),
              (row, field, logQ) -> row.putDouble(theory.action(Sums.widened(field)))));
    }
    if (meta.hasForces()) {
      return List.of(
          first,
          new ArrayLayout(
              FORCES,
              "<f4",
              Float.BYTES,
              LongStream.concat(
                      LongStream.of(rows),
                      Arrays.stream(Spaces.of(theory).tangentShape()).asLongStream())
                  .boxed()
                  .toList(),
              (row, force, logQ) -> row.asFloatBuffer().put(force)));
    }
    return meta.provenance().plan().isWeighted() ? List.of(first, density) : List.of(first);
  }

  byte[] header() {
    return NpyHeader.encode(type, shape);
  }

  ByteBuffer row(float[] field, double logQ) {
    ByteBuffer row = ByteBuffer.allocate(rowBytes()).order(ByteOrder.LITTLE_ENDIAN);
    encoder.encode(row, field, logQ);
    return row.clear();
  }

  int rows() {
    return Math.toIntExact(shape.get(0));
  }

  int rowBytes() {
    long bytes = elementBytes;
    for (int axis = 1; axis < shape.size(); axis++) {
      bytes *= shape.get(axis);
    }
    return Math.toIntExact(bytes);
  }

  long dataBytes() {
    return (long) rows() * rowBytes();
  }
}
