package org.latdiff.ensemble.internal;

import java.util.OptionalDouble;
import org.latdiff.Progress;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;

/** An ensemble on the heap. */
public final class MemoryEnsemble extends StoredEnsemble {
  private final float[][] fields;
  private final double[] logQ;
  private final double[] actions;

  private MemoryEnsemble(EnsembleJob job) {
    super(job.theory(), job.size(), job.provenance());
    Require.heap(job.size() + " fields in memory", job.size() * (4.0 * theory().fieldSize() + 32));
    this.fields = new float[job.size()][];
    this.logQ = new double[job.size()];
    this.actions = new double[keepsActions(theory(), provenance()) ? job.size() : 0];
  }

  /** Runs the job and keeps its fields. */
  public static MemoryEnsemble compute(EnsembleJob job, int threads, Progress progress) {
    MemoryEnsemble ensemble = new MemoryEnsemble(job);
    new JobRun(job, Shard.WHOLE, Tally.NONE)
        .run(threads, progress, ensemble::storedField, ensemble::put);
    return ensemble;
  }

  private void put(int index, float[] field, double density) {
    fields[index] = field;
    logQ[index] = density;
    if (actions.length > 0) {
      actions[index] = theory().action(Sums.widened(field));
    }
  }

  @Override
  public float[] storedField(int index) {
    return fields[index];
  }

  @Override
  protected double storedLogQ(int index) {
    return logQ[index];
  }

  @Override
  public OptionalDouble storedAction(int index) {
    return actions.length > 0 ? OptionalDouble.of(actions[index]) : OptionalDouble.empty();
  }
}
