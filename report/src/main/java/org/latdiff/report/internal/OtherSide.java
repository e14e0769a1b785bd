package org.latdiff.report.internal;

import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.analysis.internal.WeightQuality;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.EnsembleMeta;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.report.internal.figure.Bins;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.settings.Settings;
import org.latdiff.theory.internal.Theories;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.internal.Checking;
import org.latdiff.workflow.internal.Run;

/**
 * The model behind some draws, as seen from a chain of its theory.
 *
 * @param fields what the verdict calls the chain's fields
 */
record OtherSide(Source draws, CrossCheck check, String fields) {
  /** Enough to see a region that holds a few tenths of a percent. */
  private static final int MOST_FIELDS = 2048;

  /**
   * Checks the model of each set of draws that has one: on the held-out fields of its run, or else
   * on a chain that is given.
   */
  static List<OtherSide> among(
      List<Source> sources, Optional<CrossCheck> known, int threads, Listener listener) {
    List<OtherSide> sides = new ArrayList<>();
    for (Source draws : sources) {
      if (!draws.ensemble().isWeighted() || draws.model().isEmpty()) {
        continue;
      }
      ModelFile.Stored model = ModelFile.open(draws.model().get());
      Stream<DiskEnsemble> heldOut =
          Stream.ofNullable(draws.directory().toAbsolutePath().getParent())
              .map(Run::heldOutIn)
              .filter(path -> Files.exists(path.resolve(EnsembleMeta.FILE)))
              .map(DiskEnsemble::open);
      Stream.concat(
              heldOut, sources.stream().filter(Source::isIndependentChain).map(Source::ensemble))
          .filter(
              chain ->
                  chain.hasFields() && Theories.same(chain.theory(), draws.ensemble().theory()))
          .min(Comparator.comparing(chain -> Checking.isTrainingData(model, chain)))
          .ifPresent(
              chain -> {
                int count =
                    Math.min(
                        chain.size(),
                        Math.max(256, Math.min(MOST_FIELDS, draws.ensemble().size())));
                CrossCheck check =
                    known.orElseGet(
                        () ->
                            CrossCheck.of(
                                model.model(),
                                chain,
                                count,
                                draws.ensemble(),
                                draws.summary().weights().orElseThrow(),
                                Settings.NONE,
                                threads,
                                listener));
                sides.add(new OtherSide(draws, check, Checking.describe(model, chain, check)));
              });
    }
    return sides;
  }

  /** Both sides of each check, if there are any. */
  static Optional<Table> table(List<OtherSide> sides) {
    Table table =
        new Table(
            "check",
            "Each model's ESS and log Z from both sides. Only the theory's own fields can show a"
                + " region that the model never visits: their ESS then collapses, and their log Z"
                + " is the higher.",
            "ensemble",
            "as seen from",
            "fields",
            "ESS",
            "log Z");
    for (OtherSide side : sides) {
      WeightQuality drawn = side.draws.summary().weights().orElseThrow();
      table.add(
          side.draws.label(),
          "the model's draws",
          side.draws.summary().size(),
          drawn.ess(),
          drawn.logZ());
      table.add(
          side.draws.label(),
          "the theory's fields",
          side.check.size(),
          side.check.ess(),
          side.check.logZ());
    }
    return sides.isEmpty() ? Optional.empty() : Optional.of(table);
  }

  /** log w on both sides. */
  Plot plot(int ofDraws, int ofFields) {
    double[] drawn = new Readings(draws.ensemble()).logWeights();
    double logZ = draws.summary().weights().orElseThrow().logZ().value();
    double[] ours = Arrays.stream(drawn).map(log -> log - logZ).toArray();
    double[] theirs = Arrays.stream(check.logWeights()).map(log -> log - logZ).toArray();
    Bins bins = Bins.over(40, ours, theirs);
    return Plot.of("Both sides", "log(w / mean w)", "density")
        .logarithmicY()
        .with(bins.weighted("draws, reweighted", ofDraws, ours, ours))
        .with(bins.outline("the theory's fields", ofFields, theirs));
  }
}
