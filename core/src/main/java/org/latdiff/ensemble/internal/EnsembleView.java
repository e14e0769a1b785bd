package org.latdiff.ensemble.internal;

import java.util.Optional;
import org.latdiff.theory.Theory;

/** The fields and the log q of another ensemble, which now stand for this theory. */
abstract class EnsembleView extends StoredEnsemble {
  final StoredEnsemble source;

  EnsembleView(StoredEnsemble source, Theory theory) {
    super(theory, source.size(), source.provenance());
    this.source = source;
  }

  @Override
  public final float[] storedField(int index) {
    return source.storedField(index);
  }

  @Override
  protected final double[] widenedField(int index) {
    return source.widenedField(index);
  }

  @Override
  public final Optional<double[]> storedForce(int index) {
    return source.storedForce(index);
  }

  @Override
  protected final double storedLogQ(int index) {
    return source.storedLogQ(index);
  }
}
