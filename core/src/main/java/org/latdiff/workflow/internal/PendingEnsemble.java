package org.latdiff.workflow.internal;

import java.nio.file.Path;
import java.util.function.Function;
import org.latdiff.ensemble.internal.EnsembleJob;
import org.latdiff.ensemble.internal.PilotCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EnsembleMeta;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.Request;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.Settings;
import org.latdiff.settings.internal.Defaults;

/**
 * An ensemble that has been asked for, to be made here or on a cluster.
 *
 * @param settings of which those in {@link JobSettings} say how to store it
 * @param model the file of the model that draws it; empty if none does
 * @param contents says in a few words what was made
 */
@SuppressWarnings("ArrayRecordComponent")
public record PendingEnsemble(
    Context context,
    Settings settings,
    Request whole,
    EnsembleOutput.Planner planner,
    byte[] model,
    Function<Provenance, String> contents) {
  /** Fields that exist already. */
  static PendingEnsemble copyOf(
      StoredEnsemble source, Request request, String contents, Context context) {
    return new PendingEnsemble(
        context,
        Settings.NONE,
        request,
        earlier -> EnsembleJob.copying(source),
        new byte[0],
        made -> contents);
  }

  Request request() {
    return settings.has(JobSettings.NO_FIELDS) ? whole.withoutFields() : whole;
  }

  /** Makes it, or the shard of it that the settings name, in a directory. */
  public void into(Path directory) {
    Defaults.refuseUnless(false, settings, JobSettings.KEEP_PARTS, "a job on a cluster");
    Request request =
        settings.find(JobSettings.SHARD).map(Shard::parse).map(request()::with).orElse(request());
    boolean made =
        EnsembleOutput.produce(directory, request, planner, context.threads(), context.listener());
    Provenance provenance = EnsembleMeta.read(directory).provenance();
    announce(directory, made, provenance);
    if (made && !settings.has(JobSettings.SHARD) && PilotCheck.applies(provenance)) {
      StoredEnsemble chains = DiskEnsemble.open(directory);
      PilotCheck.of(chains, context.threads()).ifPresent(context.listener()::warn);
      chains.doubtAboutCrossings().ifPresent(context.listener()::warn);
    }
  }

  void announce(Object output, boolean made, Provenance provenance) {
    String part =
        settings.find(JobSettings.SHARD).map(shard -> "shard " + shard + " of ").orElse("")
            + (settings.has(JobSettings.NO_FIELDS) ? "observables of " : "");
    context.announce(output, made, part + contents.apply(provenance), provenance.warnings());
  }
}
