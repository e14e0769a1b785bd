package org.latdiff.workflow.internal.race;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Comparison;

/**
 * Gathers the doubts of a race, and says between which sides there can be a winner. A side that is
 * wrong can be as fast as it likes.
 */
final class Referee {
  private final Contender model;
  private final List<Warning> warnings = new ArrayList<>();
  private final Set<String> disputed = new HashSet<>();

  Referee(Contender model, List<Contender> rivals) {
    this.model = model;
    List<Contender> all = Stream.concat(Stream.of(model), rivals.stream()).toList();
    for (Contender each : all) {
      each.findings().checks().forEach(warning -> warnings.add(warning.about(each.label())));
    }
    for (int i = 0; i < all.size(); i++) {
      for (Contender other : all.subList(i + 1, all.size())) {
        compare(all.get(i), other);
      }
    }
  }

  private void compare(Contender one, Contender other) {
    Optional<Warning> apart =
        Comparison.disagreement(
            one.label(), one.findings().estimates(), other.label(), other.findings().estimates());
    if (apart.isEmpty()) {
      return;
    }
    warnings.add(apart.get());
    // The weaker side takes the blame, and equal ones share it.
    int weakest = Math.max(weakness(one), weakness(other));
    Stream.of(one, other)
        .filter(side -> weakness(side) == weakest)
        .forEach(side -> disputed.add(side.key()));
  }

  /** Plain HMC has no moves between sectors, so it can be stuck without a sign of it. */
  private static int weakness(Contender side) {
    return !side.findings().isSound() ? 2 : side.key().equals(Contender.PLAIN) ? 1 : 0;
  }

  /** Each side's own, and then those where two sides disagree. */
  List<Warning> warnings() {
    return warnings;
  }

  /** The faster of the model and a rival for one estimate, unless either is in doubt. */
  Optional<Contender> winner(Contender rival, String name) {
    if (!counts(model, name) || !counts(rival, name)) {
      return Optional.empty();
    }
    return Optional.of(model.rate(name).perSecond() > rival.rate(name).perSecond() ? model : rival);
  }

  private boolean counts(Contender side, String name) {
    return side.findings().stands(name)
        && !disputed.contains(side.key())
        && Double.isFinite(side.rate(name).perSecond());
  }
}
