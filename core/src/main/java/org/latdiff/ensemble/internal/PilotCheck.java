package org.latdiff.ensemble.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.latdiff.Warning;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.ChainHistory;
import org.latdiff.theory.Observable;
import org.latdiff.util.internal.Text;

/**
 * Holds a run's chains against the pilot that tuned them. Its hot and cold chains agreed, so they
 * show what a chain that is stuck from its start cannot show by itself.
 */
public final class PilotCheck {
  /** The code of its warning. */
  public static final String CODE = "pilot-disagrees";

  /** A pilot is short, so its own errors are rough, and it may have twenty observables. */
  private static final double MOST_ERRORS = 5;

  /** The means of fewer are far from normal, and have the doubt of a short chain anyway. */
  private static final int FEWEST_FIELDS = 16;

  private PilotCheck() {}

  /** Whether an ensemble has a pilot to be held against, and enough fields. */
  public static boolean applies(Provenance made) {
    return !made.plan().pilotMeans().isEmpty()
        && made.replicas().stream().mapToInt(length -> length).sum() >= FEWEST_FIELDS;
  }

  /** Measures what it needs, at the couplings at which the chains ran. */
  public static Optional<Warning> of(StoredEnsemble ensemble, int threads) {
    if (!applies(ensemble.provenance())) {
      return Optional.empty();
    }
    StoredEnsemble own =
        ensemble.madeFor().isEmpty()
            ? ensemble
            : ShiftedEnsemble.of(ensemble, ensemble.madeFor().get().couplings());
    try (MeasuredTable table =
        new MeasuredTable(own, piloted(own, own.observables()), List.of(), threads)) {
      return compare(table, table.history());
    }
  }

  /** Takes the measurements of a table, unless they are at other couplings. */
  public static Optional<Warning> of(MeasuredTable table, ChainHistory history) {
    return table.ensemble().madeFor().isEmpty() && applies(table.ensemble().provenance())
        ? compare(table, history)
        : of(table.ensemble(), table.threads());
  }

  private static List<Observable> piloted(StoredEnsemble ensemble, List<Observable> among) {
    Map<String, Provenance.Mean> means = ensemble.provenance().plan().pilotMeans();
    return among.stream().filter(observable -> means.containsKey(observable.name())).toList();
  }

  private static Optional<Warning> compare(MeasuredTable table, ChainHistory history) {
    StoredEnsemble ensemble = table.ensemble();
    Provenance.Plan plan = ensemble.provenance().plan();
    List<String> apart = new ArrayList<>();
    for (Observable observable : piloted(ensemble, table.scalars())) {
      Provenance.Mean pilot = Objects.requireNonNull(plan.pilotMeans().get(observable.name()));
      Estimate estimate = history.estimate(table.measurements().of(observable)).estimate();
      double errors = errorsApart(Provenance.Mean.of(estimate, ensemble.size()), pilot);
      if (errors > MOST_ERRORS) {
        apart.add(Text.format("%s (%.0f errors)", observable.name(), errors));
      }
    }
    if (apart.isEmpty()) {
      return Optional.empty();
    }
    String text =
        Text.format(
            "the chains disagree with their pilot on %s, so they are stuck or not thermalised; %s",
            String.join(", ", apart),
            plan.isPlain(ensemble.theory())
                ? "leave out `plain`, so that moves between sectors run"
                : "generate again with more `thermalisation` and more `chains`");
    return Optional.of(Warning.doubt(CODE, text).with("entries", apart.size()));
  }

  /** Both sides take the larger spread, since the other may only have missed a rare value. */
  private static double errorsApart(Provenance.Mean one, Provenance.Mean other) {
    return Math.abs(one.value() - other.value())
        / Math.max(one.spread(), other.spread())
        / Math.sqrt(1 / one.independent() + 1 / other.independent());
  }
}
