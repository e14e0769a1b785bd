package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.Density;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.PilotCheck;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.FunctionOfMeans;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Text;
import org.latdiff.util.internal.Workers;

/**
 * A model as seen from the theory's own fields, held against its draws. Draws show where the model
 * goes, and only these fields can show where it does not.
 *
 * @param ess 1 / ⟨w⟩⟨1/w⟩, which tends to the same limit as that of the draws
 * @param logZ −log ⟨1/w⟩
 * @param steps of the solver
 * @param warnings about the fields, and about how the two sides compare
 */
@SuppressWarnings("ArrayRecordComponent")
public record CrossCheck(
    double ess,
    Estimate logZ,
    double[] logQ,
    double[] logWeights,
    int steps,
    List<Warning> warnings) {
  private static final int FEW_FIELDS = 100;
  private static final int FEWEST_OUT_OF_REACH = 3;

  /** The number of fields. */
  public int size() {
    return logQ.length;
  }

  /**
   * Draws for the other side: as many as there are fields, within limits, unless the settings say.
   */
  public static StoredEnsemble draw(
      TrainedModel model,
      StoredEnsemble fields,
      Settings settings,
      long seed,
      int threads,
      Progress progress) {
    Theory theory = fields.theory();
    if (theory.name().equals(model.theory().name())) {
      TrainedModel.move(model.theory(), theory.lattice());
    }
    if (!model.covers(theory)) {
      throw new BadInputException(
          Text.format(
              "the model is of %s and the ensemble of %s; give an ensemble of the model's theory"
                  + " and couplings",
              model.describe(), Theories.describeAgainst(theory, model.theory())));
    }
    fields.field(0);
    int count =
        settings.keys().contains(SamplingSettings.N)
            ? settings.get(SamplingSettings.N)
            : Math.max(1024, Math.min(4096, fields.size()));
    return MemoryEnsemble.compute(
        SamplingJob.plan(model, theory, settings, count, seed, threads, progress),
        threads,
        progress);
  }

  /**
   * Runs the flow forwards from the first {@code count} fields. The draws are the model's, on the
   * same lattice.
   */
  public static CrossCheck of(
      TrainedModel model,
      StoredEnsemble fields,
      int count,
      StoredEnsemble draws,
      WeightQuality drawn,
      Settings settings,
      int threads,
      Progress progress) {
    Theory theory = fields.theory();
    SolverError error;
    double[] logQ;
    double[] actions = new double[count];
    try (Workers team = new Workers(threads)) {
      Density density = new Density(model, theory, settings, team);
      error = density.error(count, fields::field, fields::action, settings);
      logQ = density.finiteLogQ(count, fields::field, error.steps(), progress);
      team.forEach(count, (member, i) -> actions[i] = fields.action(i));
    }
    double[] logW = IntStream.range(0, count).mapToDouble(i -> -actions[i] - logQ[i]).toArray();
    Means means = new Means(fields, actions);
    double logZ = -means.logOfMean(i -> -logW[i]);

    // The bridge is Bennett's 1 / (1 + w/Z). It is bounded, so its errors hold on both sides
    // whatever the tails.
    DoubleUnaryOperator bridge = log -> 1 / (1 + StrictMath.exp(log - drawn.logZ().value()));
    double least = Arrays.stream(logW).min().orElseThrow();
    WeightedSums reweighted = new WeightedSums(1);
    double[] below = {0};
    try (MeasuredTable table = new MeasuredTable(draws, List.of(), List.of(), threads)) {
      table.read(
          (row, action, log) -> {
            reweighted.add(log, bridge.applyAsDouble(log));
            below[0] +=
                log < least ? Math.max(0, -StrictMath.expm1(log - drawn.logZ().value())) : 0;
          });
    }

    List<Warning> warnings = new ArrayList<>(doubtsAbout(fields, count, threads));
    outOfReach(logW, means, draws.size(), drawn.logZ())
        .or(
            () ->
                apart(
                    means.of(i -> bridge.applyAsDouble(logW[i])),
                    reweighted.estimate(FunctionOfMeans.MEAN),
                    error.bias(),
                    ((SamplingPlan.Flow) draws.provenance().plan()).error().bias()))
        .ifPresent(warnings::add);
    // ⟨1/w⟩ lacks the excess of q over p where w is smaller than on any of these fields.
    double unseen = -StrictMath.log1p(-below[0] / (draws.size() + 1.0));
    double statistical = means.of(i -> StrictMath.exp(Math.min(700, logZ - logW[i]))).error();
    return new CrossCheck(
        StrictMath.exp(logZ - means.logOfMean(i -> logW[i])),
        Estimate.of(logZ, StrictMath.hypot(statistical, StrictMath.hypot(unseen, error.bias()))),
        logQ,
        logW,
        error.steps(),
        warnings);
  }

  private static List<Warning> doubtsAbout(StoredEnsemble fields, int count, int threads) {
    if (!fields.provenance().isChain()
        || fields.provenance().plan() instanceof Provenance.Resampled) {
      return List.of(
          Warning.doubt(
              "not-independent",
              "the ensemble comes from a model's draws, so it cannot show a region that a model"
                  + " misses; give one from generate or import"));
    }
    List<Warning> warnings = new ArrayList<>();
    Stream.concat(fields.doubtsAboutCoverage().stream(), PilotCheck.of(fields, threads).stream())
        .forEach(doubt -> warnings.add(doubt.about("the theory's fields")));
    if (count < FEW_FIELDS) {
      warnings.add(
          Warning.doubt(
                  "few-fields",
                  "only "
                      + count
                      + " of the theory's fields are too few to check a model; give "
                      + FEW_FIELDS
                      + " or more")
              .with("fields", count));
    }
    return warnings;
  }

  /**
   * One draw of such a weight would move the mean weight of them all by a tenth, so there has been
   * none.
   */
  private static Optional<Warning> outOfReach(
      double[] logW, Means means, int draws, Estimate logZ) {
    double reach = logZ.value() + StrictMath.log(Math.max(1000, draws) / 10.0);
    double share = means.of(i -> logW[i] > reach ? 1 : 0).value();
    if (Arrays.stream(logW).filter(log -> log > reach).count() < FEWEST_OUT_OF_REACH
        || share <= logZ.error()) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.doubt(
                "missed-region",
                Text.format(
                    "the model misses a region: %.1f%% of the theory's fields lie where it all but"
                        + " never draws, so the draws' log Z is too low and every estimate may be"
                        + " wrong; train on data that cover every sector, and for longer",
                    100 * share))
            .with("share", share));
  }

  private static Optional<Warning> apart(
      Estimate forwards, Estimate backwards, double forwardBias, double backwardBias) {
    // A shift of log w moves the bridge by at most a quarter as much.
    double solver = (Math.abs(forwardBias) + Math.abs(backwardBias)) / 4;
    double errors =
        Math.abs(forwards.value() - backwards.value())
            / StrictMath.hypot(StrictMath.hypot(forwards.error(), backwards.error()), solver);
    return errors > Comparison.MOST_ERRORS
        ? Optional.of(
            Warning.doubt(
                    "sides-disagree",
                    Text.format(
                        "the theory's fields and the model's draws disagree on the weights by %.1f"
                            + " errors, so the model misses a region or the fields are not of this"
                            + " action; do not quote these numbers, and check the ensemble or train"
                            + " for longer",
                        errors))
                .with("errors", errors))
        : Optional.empty();
  }

  /**
   * Means under exp(−S)/Z over the first fields of an ensemble: along its chains, or by its own
   * weights.
   */
  private static final class Means {
    private final StoredEnsemble fields;
    private final double[] logWeights;

    Means(StoredEnsemble fields, double[] actions) {
      this.fields = fields;
      this.logWeights = new double[actions.length];
      Arrays.setAll(logWeights, i -> fields.isWeighted() ? -actions[i] - fields.logQ(i) : 0);
    }

    Estimate of(IntToDoubleFunction value) {
      if (fields.isWeighted()) {
        WeightedSums sums = new WeightedSums(1);
        IntStream.range(0, logWeights.length)
            .forEach(i -> sums.add(logWeights[i], value.applyAsDouble(i)));
        return sums.estimate(FunctionOfMeans.MEAN);
      }
      List<double[]> chains = new ArrayList<>();
      int start = 0;
      for (int chain = 0; start < logWeights.length; chain++) {
        int end = Math.min(logWeights.length, start + fields.histories().get(chain));
        chains.add(IntStream.range(start, end).mapToDouble(value).toArray());
        start = end;
      }
      return GammaMethod.analyse(chains).estimate();
    }

    double logOfMean(IntToDoubleFunction log) {
      return WeightedSums.of(
                  IntStream.range(0, logWeights.length)
                      .mapToDouble(i -> logWeights[i] + log.applyAsDouble(i)))
              .logMeanWeight()
              .value()
          - WeightedSums.of(Arrays.stream(logWeights)).logMeanWeight().value();
    }
  }
}
