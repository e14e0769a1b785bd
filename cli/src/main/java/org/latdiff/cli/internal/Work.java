package org.latdiff.cli.internal;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.io.internal.store.EnsembleOutput;
import org.latdiff.io.internal.store.Request;

/**
 * An ensemble that has been asked for, to be made here or on a cluster.
 *
 * @param model the file of the model that draws it; empty for HMC
 * @param contents says in a few words what was made
 */
@SuppressWarnings("ArrayRecordComponent")
public record Work(
    Request request,
    EnsembleOutput.Planner planner,
    byte[] model,
    Function<Provenance, String> contents) {
  Work changed(UnaryOperator<Request> change, String prefix) {
    return new Work(change.apply(request), planner, model, contents.andThen(text -> prefix + text));
  }
}
