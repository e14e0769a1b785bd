package org.latdiff.io;

import java.nio.file.Path;
import java.util.UUID;
import org.latdiff.Progress;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.Request;

/** Ensembles as directories that numpy can read: meta.json, configs.npy and log_q.npy. */
public final class EnsembleFiles {
  private EnsembleFiles() {}

  /**
   * Opens a finished ensemble. Its fields stay on disk until they are asked for.
   *
   * @throws BadInputException if it is missing, unfinished or damaged
   */
  public static Ensemble read(Path directory) {
    return DiskEnsemble.open(directory);
  }

  /**
   * Writes an ensemble into a new or empty directory.
   *
   * @throws BadInputException if the directory holds anything else
   * @throws UncheckedIOException if writing fails
   */
  public static void write(Ensemble ensemble, Path directory) {
    EnsembleJob copy = EnsembleJob.copying(StoredEnsemble.of(ensemble));
    // Nothing identifies an ensemble in memory, so this request can never match an earlier one.
    Request request = Request.of("write").with("unique", UUID.randomUUID().toString());
    EnsembleOutput.produce(directory, request, earlier -> copy, 1, Progress.SILENT);
  }
}
