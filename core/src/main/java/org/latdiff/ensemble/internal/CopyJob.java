package org.latdiff.ensemble.internal;

import org.latdiff.theory.Theory;

/** A job whose fields already exist. */
public record CopyJob(StoredEnsemble source) implements EnsembleJob {
  @Override
  public Worker worker() {
    return (part, first, previous, sink) -> {
      for (int i = first; i < size(); i++) {
        sink.put(i, source.storedField(i), source.isWeighted() ? source.logQ(i) : Double.NaN);
      }
    };
  }

  @Override
  public String task() {
    return "writing";
  }

  @Override
  public Theory theory() {
    return source.theory();
  }

  @Override
  public int size() {
    return source.size();
  }

  @Override
  public Provenance provenance() {
    return source.provenance();
  }

  @Override
  public int parts() {
    return 1;
  }

  @Override
  public int start(int part) {
    return part * size();
  }
}
