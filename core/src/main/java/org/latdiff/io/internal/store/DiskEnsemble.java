package org.latdiff.io.internal.store;

import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.StoredColumns;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.theory.Observable;
import org.latdiff.theory.internal.Registry;
import tools.jackson.databind.JsonNode;

/** A finished ensemble on disk, in one directory or in shards. Its size costs no heap. */
public final class DiskEnsemble extends StoredEnsemble {
  private final EnsembleMeta meta;
  private final List<EnsembleDirectory> shards;
  private final int[] firsts;

  private DiskEnsemble(EnsembleMeta meta, List<EnsembleDirectory> shards) {
    super(meta.theory(), meta.size(), meta.provenance());
    this.meta = meta;
    this.shards = shards.stream().filter(shard -> shard.meta().size() > 0).toList();
    this.firsts = this.shards.stream().mapToInt(shard -> shard.meta().first()).toArray();
  }

  /** Opens an ensemble, or refuses one that is missing, unfinished or damaged. */
  public static DiskEnsemble open(Path directory) {
    return open(List.of(directory));
  }

  /** The same for one directory, or for all the shards of one ensemble in any order. */
  public static DiskEnsemble open(List<Path> directories) {
    List<EnsembleDirectory> shards = Shards.open(directories);
    return new DiskEnsemble(shards.get(0).meta().whole(), shards);
  }

  /** What was asked for when it was made. */
  public JsonNode request() {
    return meta.request().deepCopy();
  }

  /** A checksum of its description, and through that of its arrays. */
  public String digest() {
    return Disk.digest(
        shards.stream()
            .map(shard -> shard.directory().resolve(EnsembleMeta.FILE))
            .toArray(Path[]::new));
  }

  private ByteBuffer row(int array, int index) {
    int found = Arrays.binarySearch(firsts, index);
    int shard = found >= 0 ? found : -found - 2;
    return shards.get(shard).arrays().get(array).row(index - firsts[shard]);
  }

  @Override
  public boolean hasFields() {
    return meta.columns().isEmpty();
  }

  private FloatBuffer values(int index) {
    if (!hasFields()) {
      throw withoutFields();
    }
    return row(0, index).asFloatBuffer();
  }

  @Override
  public float[] storedField(int index) {
    FloatBuffer values = values(index);
    float[] copy = new float[values.remaining()];
    values.get(copy);
    return copy;
  }

  @Override
  protected double[] widenedField(int index) {
    return widened(values(index));
  }

  private static double[] widened(FloatBuffer values) {
    double[] wide = new double[values.remaining()];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = values.get(i);
    }
    return wide;
  }

  @Override
  protected Predicate<Observable> held() {
    if (hasFields() || !Registry.isBuiltIn(theory())) {
      return super.held();
    }
    StoredColumns names = new StoredColumns(theory());
    return observable ->
        IntStream.range(0, observable.measurements().size())
            .allMatch(k -> meta.columns().contains(names.of(observable, k)));
  }

  @Override
  public double storedColumn(String name, int index) {
    int column = meta.columns().indexOf(name);
    if (column < 0) {
      throw withoutFields();
    }
    return row(0, index).getDouble(Double.BYTES * column);
  }

  private BadInputException withoutFields() {
    return new BadInputException(
        shards.get(0).directory()
            + " holds only observables, and this needs its fields; make it again without"
            + " `no-fields`");
  }

  @Override
  protected double storedLogQ(int index) {
    return row(1, index).getDouble();
  }

  @Override
  public OptionalDouble storedAction(int index) {
    return hasFields() && keepsActions(theory(), provenance())
        ? OptionalDouble.of(row(2, index).getDouble())
        : OptionalDouble.empty();
  }

  @Override
  public Optional<double[]> storedForce(int index) {
    return meta.hasForces()
        ? Optional.of(widened(row(1, index).asFloatBuffer()))
        : Optional.empty();
  }
}
