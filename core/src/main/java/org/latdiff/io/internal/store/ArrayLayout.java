package org.latdiff.io.internal.store;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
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
record ArrayLayout(String name, String type, List<Long> shape, Optional<Derived> derived) {
  /** The row of one field, in an array that does not just hold the floats that it is given. */
  @FunctionalInterface
  interface Derived {
    double[] row(float[] field, double logQ);
  }

  /**
   * The arrays of an ensemble or a shard: fields or their observables, then any forces or log q,
   * and then any S that the fields keep.
   */
  static List<ArrayLayout> of(EnsembleMeta meta) {
    Theory theory = meta.theory();
    FieldSpace space = Spaces.of(theory);
    ArrayLayout first =
        meta.columns().isEmpty()
            ? floats("configs.npy", space.isComplex(), shape(meta, space.shape()))
            : observables(meta);
    ArrayLayout density = doubles("log_q.npy", shape(meta), (field, logQ) -> new double[] {logQ});
    if (meta.columns().isEmpty() && StoredEnsemble.keepsActions(theory, meta.provenance())) {
      Derived action = (field, logQ) -> new double[] {theory.action(Sums.widened(field))};
      return List.of(first, density, doubles("action.npy", shape(meta), action));
    }
    if (meta.hasForces()) {
      return List.of(first, floats("forces.npy", false, shape(meta, space.tangentShape())));
    }
    return meta.provenance().plan().isWeighted() ? List.of(first, density) : List.of(first);
  }

  private static ArrayLayout observables(EnsembleMeta meta) {
    List<Measurement> columns = List.copyOf(new StoredColumns(meta.theory()).all().values());
    return doubles(
        "observables.npy",
        shape(meta, meta.columns().size()),
        (field, logQ) -> Joint.row(columns, meta.theory(), Sums.widened(field)));
  }

  private static ArrayLayout floats(String name, boolean complex, List<Long> shape) {
    return new ArrayLayout(name, complex ? "<c8" : "<f4", shape, Optional.empty());
  }

  private static ArrayLayout doubles(String name, List<Long> shape, Derived row) {
    return new ArrayLayout(name, "<f8", shape, Optional.of(row));
  }

  private static List<Long> shape(EnsembleMeta meta, int... row) {
    return NpyHeader.shape(
        IntStream.concat(IntStream.of(meta.size()), IntStream.of(row)).toArray());
  }

  int rows() {
    return Math.toIntExact(shape.get(0));
  }

  int rowBytes() {
    long elementBytes = Long.parseLong(type.substring(2));
    return Math.toIntExact(shape.stream().skip(1).reduce(elementBytes, (a, b) -> a * b));
  }

  long dataBytes() {
    return (long) rows() * rowBytes();
  }
}
