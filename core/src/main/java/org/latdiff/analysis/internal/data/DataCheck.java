package org.latdiff.analysis.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Warning;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.external.TrialForces;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** Looks for what would make chains from elsewhere a waste of training time. */
public final class DataCheck {
  private static final int FEWEST_FIELDS = 5;

  /** The check holds several copies of a field. */
  private static final int LARGEST_FIELD = 1 << 24;

  private DataCheck() {}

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
    return Stream.of(misfit(ensemble), coldStart(ensemble), ensemble.doubtAboutSectors())
        .flatMap(Optional::stream)
        .toList();
  }

  /** Whether the fields pass the Schwinger–Dyson identities of their action. */
  public static boolean fits(StoredEnsemble ensemble) {
    return !new SchwingerDyson(ensemble).fails();
  }

  private static Optional<Warning> misfit(StoredEnsemble ensemble) {
    if (!ensemble.description().hasAction()) {
      if (!ensemble.description().space().isCompact()) {
        refuseAngles(ensemble);
      }
      return ensemble.hasForces() ? ForceCheck.of(ensemble) : Optional.empty();
    }
    SchwingerDyson identities = new SchwingerDyson(ensemble);
    if (!identities.fails()) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.doubt(
            "misfit",
            Text.format(
                "the data do not fit %s: a Schwinger-Dyson identity fails, and they"
                    + " suggest %s; check for %s",
                Theories.describe(ensemble.theory()),
                identities.suggested().entrySet().stream()
                    .map(entry -> entry.getKey() + " = " + entry.getValue())
                    .collect(Collectors.joining(", ")),
                ensemble.description().plugin().misfits())));
  }

  /** A model of real fields would draw beyond the turn, and count those fields twice in Z. */
  private static void refuseAngles(StoredEnsemble ensemble) {
    DoubleSummaryStatistics range =
        Arrays.stream(ensemble.sample())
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
  private static Optional<Warning> coldStart(StoredEnsemble ensemble) {
    Theory theory = ensemble.theory();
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
    int reach = Math.min(length, Math.max(16, ensemble.sample().length / chains));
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
      return Optional.empty();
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
    if (unsettled == 0) {
      return Optional.empty();
    }
    String watched =
        ensemble.description().hasAction() ? "the action" : "the roughness of the fields";
    return Optional.of(
        Warning.doubt(
                "cold-start",
                Text.format(
                    "the start is not thermalised: %s within the first %d fields is far"
                        + " from its later mean; import again with `skip` raised by %d or more",
                    watched, unsettled, Math.max(4, 2 * unsettled)))
            .with("fields", unsettled));
  }
}
