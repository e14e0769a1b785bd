package org.latdiff.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.Sampler;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.AnnotatedEnsemble;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.ModelFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SmallPhi4;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.CrossFit;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.HeadTraining;
import org.latdiff.variates.internal.bases.TrainedHeads;

/** Errors this small expose any bias, so each is held to an exact value. */
class ImprovedTest {
  private static final int SITES = 8;
  private static final Theory RING = Phi4.of(Lattice.of(SITES), 0.9, 0.5);

  /** ⟨φ(0) φ(t)⟩ on the ring, by its transfer matrix on a grid. */
  private static double exactCorrelator(int t) {
    int points = 81;
    double[] phi = IntStream.range(0, points).mapToDouble(i -> 0.09 * (i - 40)).toArray();
    RealMatrix transfer = new Array2DRowRealMatrix(points, points);
    for (int i = 0; i < points; i++) {
      for (int j = 0; j < points; j++) {
        transfer.setEntry(
            i,
            j,
            Math.exp(0.9 * phi[i] * phi[j] - (Math.pow(phi[i], 4) + Math.pow(phi[j], 4)) / 4));
      }
    }
    RealMatrix field = MatrixUtils.createRealDiagonalMatrix(phi);
    return field
            .multiply(transfer.power(t))
            .multiply(field)
            .multiply(transfer.power(SITES - t))
            .getTrace()
        / transfer.power(SITES).getTrace();
  }

  private static Summary learned(Ensemble ensemble, TrainedHeads heads, int threads) {
    StoredEnsemble stored = StoredEnsemble.of(ensemble);
    return Improvement.of(stored, Bases.learned(stored, heads), threads);
  }

  private static TrainedHeads trained(Ensemble ensemble, int updates) {
    return new HeadTraining(
            StoredEnsemble.of(ensemble),
            Settings.NONE.with(TrainingSettings.UPDATES, updates).with(TrainingSettings.WIDTH, 6),
            1,
            1)
        .run(null, Progress.SILENT, Duration.ofDays(1), state -> {});
  }

  @Test
  void overTwoHundredSeedsOneErrorCoversTheTruth() {
    TrainedHeads heads = trained(Hmc.of(RING).generate(256, 0), 1500);
    List<Ensemble> chains =
        IntStream.range(0, 200)
            .mapToObj(seed -> Hmc.of(RING).threads(1).generate(1024, 1 + seed))
            .toList();
    List<Summary> fixed =
        chains.stream()
            .map(StoredEnsemble::of)
            .map(each -> Improvement.of(each, Bases.fixed(each), 1))
            .toList();
    List<Summary> learned = chains.stream().map(each -> learned(each, heads, 1)).toList();

    for (List<Summary> all : List.of(fixed, learned)) {
      assertThat(all.stream().filter(each -> !Warning.trusted(each.warnings()))).hasSizeLessThan(9);
      for (Map.Entry<String, Integer> entry : Map.of("phi2", 0, "phi(3)", 3).entrySet()) {
        double truth = exactCorrelator(entry.getValue());
        double[] values =
            all.stream().mapToDouble(each -> each.entries().get(entry.getKey()).value()).toArray();
        Checks.assertCovers(all.size(), truth, seed -> all.get(seed).entries().get(entry.getKey()));
        // All the seeds together resolve a bias of a third of one seed's error, which is under a
        // third of the plain one.
        Checks.assertAgrees(
            entry.getKey(),
            Estimate.of(Sums.mean(values), Sums.spread(values) / Math.sqrt(values.length)),
            truth,
            3e-4);
      }
    }
  }

  /**
   * One variate is the field itself, so all that is left is the share 2 / √(N V) of the plain noise
   * that always stays in, and float32's rounding.
   */
  @Test
  void theFreeFieldIsSolved() {
    double kappa = 0.4;
    Ensemble chain = Hmc.of(Phi4.of(Lattice.of(3, 6), kappa, 0)).generate(2048, 1);
    Analysis analysis = Analysis.improved(chain);
    List<Estimate> plain = Analysis.of(chain).correlator("phi").entries();
    double share = 2 / Math.sqrt(2048 * 18);

    assertThat(analysis.trusted()).isTrue();
    for (int t = 0; t < 6; t++) {
      int time = t;
      double exact =
          IntStream.range(0, 6)
              .mapToDouble(n -> Math.PI * n / 3)
              .map(p -> Math.cos(p * time) / (2 - 2 * kappa * (1 + Math.cos(p))) / 18)
              .sum();
      assertThat(analysis.correlator("phi").entries().get(t).value())
          .isCloseTo(exact + share * (plain.get(t).value() - exact), within(3e-6));
    }
    // An improved series is searched for slow modes, which can only raise its error.
    assertThat(analysis.gains().get("effective_mass(1)") * share * share).isBetween(0.5, 1.01);
  }

  /**
   * On one site the variates fit the sample to nine digits, and fail beyond its largest value. Four
   * errors are exceeded in under 1% of such small chains, even by plain estimates.
   */
  @Test
  void variatesThatFitTheSampleAlmostExactlyKeepAnHonestError() {
    Theory toy = Toy.of(1, 0.4);
    double exact = toy.exactValues().get("phi2");

    assertThat(
            IntStream.range(0, 20)
                .mapToObj(seed -> Analysis.improved(Hmc.of(toy).generate(1024, seed)))
                .map(analysis -> analysis.estimates().get("phi2"))
                .filter(
                    phi2 ->
                        Math.abs(phi2.value() - exact) > 4 * phi2.error() || phi2.error() > 0.01))
        .hasSizeLessThan(2);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void loopsInTwoDimensionsMeetTheirExactValues(int colours) {
    Theory theory = colours == 1 ? U1.of(Lattice.of(6, 6), 2) : SuN.of(2, Lattice.of(6, 6), 2.7);
    Analysis analysis = Analysis.improved(Hmc.of(theory).generate(2048, 1));

    assertThat(Warning.trusted(analysis.checks())).isTrue();
    assertThat(analysis.gains().get("plaquette")).isGreaterThan(10);
    Checks.assertAgrees(
        "plaquette",
        analysis.estimates().get("plaquette"),
        theory.exactValues().get("plaquette"),
        5e-4);
    Checks.assertAgrees(
        "2x2",
        analysis.estimates().get("wilson_2x2"),
        theory.exactValues().get("wilson_2x2"),
        3e-3);
    assertThat(analysis.gains().values()).allMatch(gain -> !(gain < 1));
  }

  /**
   * Deep in the broken phase the variates leave little but the rare fields in which a site has
   * flipped.
   */
  @Test
  void theBrokenPhaseIsImprovedToo() {
    Map<String, Double> exact = SmallPhi4.solve(1.5, 0.5).values();
    Ensemble chain = Hmc.of(Phi4.of(Lattice.of(2, 2), 1.5, 0.5)).generate(4096, 1);
    Summary improved = learned(chain, trained(chain, 600), 1);

    assertThat(Warning.trusted(improved.warnings())).isTrue();
    assertThat(improved.gains().get("abs_magnetization")).isGreaterThan(10);
    for (String name : List.of("abs_magnetization", "phi2")) {
      Checks.assertAgrees(name, improved.estimate(name), exact.get(name), 0.004);
    }
  }

  @Test
  void weightedDrawsAndOtherExtentsAgreeWithALongPlainRun() {
    Theory theory = Phi4.of(Lattice.of(4, 4), 0.67, 0.5);
    Ensemble draws =
        Sampler.of(ModelFiles.shipped("phi4-16-fast")).on(theory.lattice()).draw(4096, 1);
    Summary improved =
        learned(draws, trained(Hmc.of(theory.on(Lattice.of(4, 6))).generate(256, 0), 600), 2);

    assertThat(improved.gains().get("abs_magnetization")).isGreaterThan(10);
    Checks.assertAgrees(
        "|M|", improved.estimate("abs_magnetization"), Estimate.of(0.72177, 0.00019), 0.002);
    Checks.assertAgrees("Binder", improved.estimate("binder"), Estimate.of(0.54054, 0.0001), 0.001);
  }

  /** The improved values would be those of the stated couplings, whatever the fields are. */
  @Test
  void fieldsOfAnotherActionAreDoubtedAndLeftPlain() {
    Ensemble made = Hmc.of(Phi4.of(Lattice.of(6, 6), 0.52, 0.5)).generate(4096, 1);
    Provenance imported =
        new Provenance(new Provenance.Imported(1, ""), 0, List.of(made.size()), List.of());
    Ensemble mislabelled =
        new StoredEnsemble(Phi4.of(Lattice.of(6, 6), 0.5, 0.5), made.size(), imported) {
          @Override
          public float[] storedField(int index) {
            return StoredEnsemble.of(made).storedField(index);
          }
        };
    Analysis analysis = Analysis.improved(mislabelled);

    assertThat(analysis.checks()).extracting(Warning::code).contains("variates-misfit");
    assertThat(analysis.estimates().get("phi2").value())
        .isEqualTo(Analysis.of(mislabelled).estimates().get("phi2").value());
    assertThat(analysis.gains().get("phi2")).isEqualTo(1);
  }

  /**
   * Coefficients that had seen the fields which they correct would shrink the scatter of any
   * column.
   */
  @Test
  void noiseThatNoVariateKnowsGainsNothing() {
    StoredEnsemble chain = StoredEnsemble.of(Hmc.of(RING).generate(256, 1));
    Observable noise =
        Observable.mean(
            "noise", new AnnotatedEnsemble.Given(index -> Rng.of(1, "noise", index).gaussian()));
    try (MeasuredTable table = new MeasuredTable(chain, List.of(noise), List.of(), 1);
        CrossFit fit = new CrossFit(table, Bases.fixed(chain), 1)) {
      double[] improved =
          IntStream.range(0, 256).mapToDouble(index -> fit.improved(index)[0]).toArray();

      assertThat(Sums.spread(improved)).isGreaterThan(Sums.spread(table.history().column(0)));
    }
  }
}
