package org.latdiff.workflow.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.latdiff.ensemble.internal.AnnotatedEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.exchange.internal.fields.NumberArray;
import org.latdiff.theory.Correlator;
import org.latdiff.theory.Observable;

/** Joins an ensemble with the arrays that a user computed on its fields. */
final class GivenValues {
  private GivenValues() {}

  /** With the action in one file, if there is any, and with these observables. */
  static StoredEnsemble attach(
      StoredEnsemble ensemble, Optional<Path> action, Map<String, Path> files) {
    if (action.isEmpty() && files.isEmpty()) {
      return ensemble;
    }
    List<Observable> observables = new ArrayList<>();
    List<Correlator> correlators = new ArrayList<>();
    files.forEach(
        (name, file) -> {
          NumberArray array = NumberArray.open(file, ensemble.size(), Optional.empty());
          IntFunction<Observable> entry =
              k -> Observable.mean(name, new AnnotatedEnsemble.Given(index -> array.at(index, k)));
          if (array.rowShape().isEmpty()) {
            observables.add(entry.apply(0));
          } else {
            correlators.add(
                Correlator.of(
                    name,
                    IntStream.range(0, Math.toIntExact(array.rowShape().get(0)))
                        .mapToObj(entry)
                        .toList()));
          }
        });
    return new AnnotatedEnsemble(
        ensemble,
        action
            .map(file -> NumberArray.open(file, ensemble.size(), Optional.of(List.of())))
            .map(array -> index -> array.at(index, 0)),
        observables,
        correlators);
  }
}
