package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.external.TrialForces;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** Looks for what would make chains from elsewhere a waste of training time. */
public final class DataCheck {
  private static final int FEWEST_FIELDS = 5;

  /** The check holds several copies of a field. */
  private static final int LARGEST_FIELD = 1 << 24;

  private final StoredEnsemble ensemble;
  private final Theory theory;
  private final int[] sample;
  private final List<Warning> warnings = new ArrayList<>();

  private DataCheck(StoredEnsemble ensemble) {
    this.ensemble = ensemble;
    this.theory = ensemble.theory();
    this.sample = ensemble.sample();
  }

  /** Each doubt, with what to do about it. */
  public static List<Warning> warnings(StoredEnsemble ensemble) {
    if (ensemble.size() < FEWEST_FIELDS) {
      return List.of(
          Warning.doubt(
              "unchecked-data",
              "with fewer than "
                  + FEWEST_FIELDS
                  + " fields, the data cannot be checked against the action; import more"));
    }
    if (ensemble.theory().fieldSize() > LARGEST_FIELD) {
      return List.of(
          Warning.doubt(
              "unchecked-data",
              "fields this large are not checked against the action or for a cold start; see to"
                  + " both yourself"));
    }
    DataCheck check = new DataCheck(ensemble);
    check.action();
    check.start();
    ensemble.doubtAboutSectors().ifPresent(check.warnings::add);
    return check.warnings;
  }

  /** Whether the fields pass the Schwinger–Dyson identities of their action. */
  public static boolean fits(StoredEnsemble ensemble) {
    return !new SchwingerDyson(ensemble, ensemble.sample()).fails();
  }

  private void action() {
    if (!ensemble.description().hasAction()) {
      if (!Spaces.of(theory).isCompact()) {
        refuseAngles();
      }
      Optional.of(ensemble)
          .filter(StoredEnsemble::hasForces)
          .flatMap(own -> ForceCheck.of(own, sample))
          .ifPresent(warnings::add);
      return;
    }
    SchwingerDyson identities = new SchwingerDyson(ensemble, sample);
    if (!identities.fails()) {
      return;
    }
    warnings.add(
        Warning.doubt(
            "misfit",
            Text.format(
                "the data do not fit %s: a Schwinger-Dyson identity fails, and they"
                    + " suggest %s; check for %s",
                Theories.describe(theory),
                identities.suggested().entrySet().stream()
                    .map(entry -> entry.getKey() + " = " + entry.getValue())
                    .collect(Collectors.joining(", ")),
                ensemble.description().plugin().misfits())));
  }

  /** A model of real fields would draw beyond the turn, and count those fields twice in Z. */
  private void refuseAngles() {
    DoubleSummaryStatistics range =
        Arrays.stream(sample)
            .mapToObj(ensemble::field)
            .flatMapToDouble(Arrays::stream)
            .summaryStatistics();
    for (double from : new double[] {-Math.PI, 0}) {
      if (Math.abs(range.getMin() - from) < 0.01
          && Math.abs(range.getMax() - from - 2 * Math.PI) < 0.01) {
        throw new BadInputException(
            "the values fill exactly one turn, so they must be angles; give `geometry` angle-sites"
                + " or angle-links");
      }
    }
  }

  /** Holds ever longer beginnings of the chains against their second halves. */
  private void start() {
    List<Integer> lengths = ensemble.provenance().replicas();
    // A chain that broke off early would shorten the comparison for all.
    int longest = Collections.max(lengths);
    int length =
        lengths.stream().filter(own -> own > longest / 2).min(Integer::compare).orElseThrow();
    List<Integer> starts = new ArrayList<>();
    int first = 0;
    for (int own : lengths) {
      if (own >= length && starts.size() < 64) {
        starts.add(first);
      }
      first += own;
    }
    int chains = starts.size();
    int reach = Math.min(length, Math.max(16, sample.length / chains));
    ToDoubleFunction<double[]> action =
        ensemble.description().action().orElseGet(() -> new TrialForces(theory)::roughness);
    List<double[]> actions =
        starts.stream()
            .map(
                start ->
                    IntStream.range(0, reach)
                        .mapToDouble(i -> action.applyAsDouble(ensemble.field(start + i)))
                        .toArray())
            .toList();
    List<double[]> late =
        actions.stream().map(chain -> Arrays.copyOfRange(chain, reach / 2, reach)).toList();
    Estimate settled = GammaMethod.analyse(late).estimate();
    if (settled.tauInt().isEmpty()) {
      return;
    }
    double spread = Sums.spread(late.stream().flatMapToDouble(Arrays::stream).toArray());
    // The action's distribution is skewed on a small lattice, and its spread uncertain in a short
    // chain.
    double mostErrors = 5.5 + 12 / Math.sqrt(theory.fieldSize()) + 30.0 / (chains * reach);
    int unsettled = 0;
    for (int count = 1; count <= reach / 4; count *= 2) {
      int from = count / 2;
      int to = count;
      double mean =
          actions.stream()
              .flatMapToDouble(chain -> Arrays.stream(chain, from, to))
              .average()
              .orElseThrow();
      double error =
          spread
              * Math.sqrt(Math.min(1, 2 * settled.tauInt().getAsDouble() / (to - from)) / chains);
      unsettled =
          Math.abs(mean - settled.value()) > mostErrors * Math.hypot(error, settled.error())
              ? count
              : unsettled;
    }
    if (unsettled > 0) {
      warnings.add(
          Warning.doubt(
                  "cold-start",
                  Text.format(
                      "the start is not thermalised: %s within the first %d fields is far"
                          + " from its later mean; import again with `skip` raised by %d or more",
                      ensemble.description().hasAction()
                          ? "the action"
                          : "the roughness of the fields",
                      unsettled,
                      Math.max(4, 2 * unsettled)))
              .with("fields", unsettled));
    }
  }
}
