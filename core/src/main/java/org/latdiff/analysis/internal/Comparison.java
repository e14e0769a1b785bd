package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.latdiff.Warning;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;

/**
 * A model's draws beside HMC and the exact values. The ESS cannot see a region that the model never
 * visits; a disagreement here can.
 *
 * @param reweighted improved by fixed variates where there are any; the same as the raw summary if
 *     the draws have no weights
 * @param hmc absent if the chains are of another lattice
 * @param chainLabel what tables call those chains
 */
public record Comparison(
    Theory theory, Summary raw, Summary reweighted, Optional<Summary> hmc, String chainLabel) {
  /** Among some twenty correlated observables, chance passes this about once in 2000 runs. */
  static final double MOST_ERRORS = 4;

  /**
   * Analyses both ensembles.
   *
   * @param export is given the table whose means are the estimates from the draws
   */
  public static Comparison of(
      MeasuredTable draws, Ensemble chains, Consumer<MeasuredTable> export) {
    Theory theory = draws.ensemble().theory();
    return new Comparison(
        theory,
        Summary.of(draws, Estimator.RAW),
        Improvement.ifPossible(draws, export),
        Optional.of(chains)
            .filter(ensemble -> Theories.same(theory, ensemble.theory()))
            .map(ensemble -> Summary.of(ensemble, Estimator.CHAIN, draws.threads())),
        StoredEnsemble.of(chains).provenance().plan().label());
  }

  /** Every reason to doubt the reweighted or the HMC column. */
  public List<Warning> warnings() {
    List<Warning> warnings = new ArrayList<>(reweighted.warnings());
    hmc.ifPresent(
        chains -> {
          addNew(
              chains.warnings(),
              warning -> TailCheck.ofReference(warning).about(chainLabel),
              warnings);
          disagreement("reweighting", reweighted.comparable(), chainLabel, chains.comparable())
              .ifPresent(warnings::add);
        });
    return warnings;
  }

  /** Adds the warnings that a list does not hold yet, under whatever subject. */
  public static void addNew(
      List<Warning> more, UnaryOperator<Warning> subject, List<Warning> known) {
    List<Warning> before = List.copyOf(known);
    more.stream()
        .filter(
            warning ->
                before.stream()
                    .noneMatch(
                        old ->
                            old.code().equals(warning.code())
                                && old.text()
                                    .endsWith(
                                        warning
                                            .text()
                                            .replaceFirst(
                                                "^the (training data|theory's fields): ", ""))))
        .map(subject)
        .forEach(known::add);
  }

  /** A warning that names the entries on which two sets of estimates are far apart, if any. */
  public static Optional<Warning> disagreement(
      String one, Map<String, Estimate> ours, String other, Map<String, Estimate> theirs) {
    List<String> apart = new ArrayList<>();
    ours.forEach(
        (name, a) -> {
          Estimate b = theirs.get(name);
          double errors =
              b == null ? 0 : Math.abs(a.value() - b.value()) / Math.hypot(a.error(), b.error());
          if (errors > MOST_ERRORS) {
            apart.add(Text.format("%s (%.1f errors)", name, errors));
          }
        });
    return apart.isEmpty()
        ? Optional.empty()
        : Optional.of(
            Warning.doubt(
                    "disagreement",
                    Text.format(
                        "%s disagrees with %s on %s, so a part of the theory may be missed; do not"
                            + " quote these numbers, and run again with more training, steps or"
                            + " fields",
                        one, other, String.join(", ", apart)))
                .with("entries", apart.size()));
  }
}
