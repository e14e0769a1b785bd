package org.latdiff.mcmc.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.ResampledChain;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.internal.sampling.SamplingPlan;
import org.latdiff.diffusion.internal.sampling.SolverError;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.settings.AnalysisSettings;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** Draws of a unit Gaussian from one whose centre is off by δ, so that the ESS is exp(−δ²). */
class MetropolisErrorsTest {
  private static final int DRAWS = 1024;
  private static final Theory GAUSSIAN = Toy.of(1, 0);

  /** Says nothing about the weight, as most observables of a large lattice hardly do. */
  private static final Observable RIPPLE =
      Observable.mean("ripple", (toy, phi) -> Math.sin(1000 * phi[0]));

  private static final Observable MEAN = Observable.mean("mean", (toy, phi) -> phi[0]);

  private static StoredEnsemble draws(double offset, long seed) {
    double[] noise = Checks.gaussians(DRAWS, Rng.of(seed, "toy", 0));
    SamplingPlan plan =
        new SamplingPlan.Flow(
            Solver.RK4, new SolverError(8, 0, 0), Optional.empty(), 32, "point", true);
    return new StoredEnsemble(GAUSSIAN, DRAWS, new Provenance(plan, seed, List.of(), List.of())) {
      @Override
      public float[] storedField(int index) {
        return new float[] {(float) (offset + noise[index])};
      }

      @Override
      protected double storedLogQ(int index) {
        return -noise[index] * noise[index] / 2 - Math.log(2 * Math.PI) / 2;
      }
    };
  }

  private static Estimate estimate(Observable observable, double offset, long seed) {
    return Summary.of(
            draws(offset, seed), AnalysisSettings.Estimator.METROPOLIS, List.of(observable), 1)
        .estimate(observable.name());
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 0.8})
  void errorsOfWhatDecidesTheWeightCoverTheTruth(double offset) {
    Checks.assertCovers(1000, 0, seed -> estimate(MEAN, offset, seed));
  }

  @Test
  void errorsCoverTheTruthWhenOneDrawInFourIsAccepted() {
    Checks.assertCovers(2000, 0, seed -> estimate(RIPPLE, 1.6, seed));
  }

  /** Sums Γ(t) lag by lag, with the transition matrix among the draws. */
  @Test
  void theErrorIsThatOfTheTransitionMatrix() {
    StoredEnsemble draws = draws(0.8, 1);
    double[] phi = IntStream.range(0, DRAWS).mapToDouble(i -> draws.field(i)[0]).toArray();
    double[] p =
        IntStream.range(0, DRAWS)
            .mapToDouble(i -> Math.exp(-phi[i] * phi[i] / 2 - draws.logQ(i)))
            .toArray();
    Sums.scale(1 / Sums.total(p), p, p);
    double mean = Sums.dot(p, phi);
    double[] f = Arrays.stream(phi).map(x -> x - mean).toArray();
    double variance = 0;
    double[] moved = f;
    for (int lag = 0; lag < 150; lag++) {
      double[] now = moved;
      moved = now.clone();
      for (int i = 0; i < DRAWS; i++) {
        variance += (lag == 0 ? 1 : 2) * p[i] * f[i] * now[i];
        for (int j = 0; j < DRAWS; j++) {
          moved[i] += (p[j] < p[i] ? p[j] / p[i] : 1) * (now[j] - now[i]) / DRAWS;
        }
      }
    }

    assertThat(estimate(MEAN, 0.8, 1).error()).isCloseTo(Math.sqrt(variance / DRAWS), within(1e-6));
  }

  @Test
  void aSavedChainSaysWhenItHidesPartOfItsError() {
    assertThat(ResampledChain.of(MeasuredTable.of(draws(0.3, 1), 1)).provenance().warnings())
        .isEmpty();
    assertThat(ResampledChain.of(MeasuredTable.of(draws(1, 1), 1)).provenance().warnings())
        .extracting(Warning::code)
        .contains("sticky-chain");
  }
}
