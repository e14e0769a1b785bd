package org.latdiff.io.internal;

import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.StoredEnsemble;

/** A finished ensemble in a directory. */
public final class DiskEnsemble extends StoredEnsemble {
  private final Path directory;
  private final MappedArray configs;
  private final @Nullable MappedArray logQ;

  private DiskEnsemble(Path directory, EnsembleMeta meta) {
    super(meta.theory(), meta.size(), meta.provenance());
    this.directory = directory;
    this.configs = new MappedArray(directory, ArrayLayout.configs(meta.theory(), meta.size()));
    this.logQ = isWeighted() ? new MappedArray(directory, ArrayLayout.logQ(meta.size())) : null;
  }

  /** Opens an ensemble, or refuses one that is missing, unfinished or damaged. */
  public static DiskEnsemble open(Path directory) {
    if (Files.exists(directory.resolve(EnsembleMeta.FILE))) {
      return new DiskEnsemble(directory, EnsembleMeta.read(directory));
    }
    if (Files.exists(directory.resolve(EnsembleOutput.UNFINISHED))) {
      throw new BadInputException(
          directory + " is unfinished; give the command that began it again, and it will go on");
    }
    String problem =
        !Files.exists(directory)
            ? "does not exist"
            : Files.isDirectory(directory)
                ? "has no meta.json, so it is not an ensemble"
                : "is not a directory";
    Path inside = directory.resolve("samples");
    throw new BadInputException(
        directory
            + " "
            + problem
            + "; give a directory that generate or sample wrote"
            + (Files.isDirectory(inside) ? ", such as " + inside : ""));
  }

  /** A checksum of its description and its fields. */
  public String digest() {
    return Disk.digest(
        directory.resolve(EnsembleMeta.FILE), directory.resolve(ArrayLayout.CONFIGS));
  }

  @Override
  public float[] storedField(int index) {
    FloatBuffer row = configs.row(index).asFloatBuffer();
    float[] field = new float[row.remaining()];
    row.get(field);
    return field;
  }

  @Override
  protected double storedLogQ(int index) {
    return Objects.requireNonNull(logQ).row(index).getDouble();
  }
}
