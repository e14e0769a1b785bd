package org.latdiff.theories.internal.on;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.Checks.assertAgrees;
import static org.latdiff.Checks.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.On;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Joint;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.spins.SpinSums;
import org.latdiff.theory.internal.update.Hamiltonian;
import org.latdiff.theory.internal.update.LaneUpdate;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;

class OnTest {
  /** The means of some numbers over the updates of a chain. */
  private static List<Estimate> means(int updates, Supplier<double[]> next) {
    IntStream.range(0, 100).forEach(n -> next.get());
    List<double[]> rows = Stream.generate(next).limit(updates).toList();
    return IntStream.range(0, rows.get(0).length)
        .mapToObj(k -> rows.stream().mapToDouble(row -> row[k]).toArray())
        .map(series -> GammaMethod.analyse(List.of(series)).estimate())
        .toList();
  }

  private static RingSolution ring(On theory) {
    return RingSolution.of((VectorSites) Spaces.of(theory), theory.beta()).orElseThrow();
  }

  private static SpinClusters clusters(On theory) {
    return new SpinClusters((VectorSites) Spaces.of(theory), theory.beta());
  }

  private static double[] linkAndSquare(On theory, double[] field) {
    return Joint.row(List.of(SpinSums.LINK, SpinSums.M2), theory, field);
  }

  private static void assertSolves(On theory, List<Estimate> found, double largestError) {
    RingSolution ring = ring(theory);
    assertAgrees("link", found.get(0), ring.correlator(1), largestError);
    assertAgrees(
        "m·m", found.get(1), ring.susceptibility() / theory.lattice().volume(), largestError);
  }

  /** Two spins that are coupled twice have Z = sinh 2β / 2β for N = 3. */
  @Test
  void theRingOfTwoIsOneIntegral() {
    On pair = On.of(3, Lattice.of(2), 0.8);
    double link = 1 / Math.tanh(1.6) - 1 / 1.6;
    assertThat(pair.exactLogZ().orElseThrow())
        .isCloseTo(Math.log(Math.sinh(1.6) / 1.6), within(1e-12));
    assertThat(pair.exactValues().get("link")).isCloseTo(link, within(1e-12));
    assertThat(pair.exactValues().get("susceptibility")).isCloseTo(1 + link, within(1e-12));
  }

  @ParameterizedTest
  @CsvSource({"2, 7, 3", "3, 12, 1.5", "64, 3, 900", "5, 4, 0.01"})
  void theRingsLinkIsTheSlopeOfItsLogZ(int components, int sites, double beta) {
    DoubleFunction<On> at = b -> On.of(components, Lattice.of(sites), b);
    double rise =
        at.apply(beta + 1e-4).exactLogZ().orElseThrow()
            - at.apply(beta - 1e-4).exactLogZ().orElseThrow();
    RingSolution ring = ring(at.apply(beta));
    assertThat(ring.correlator(1)).isCloseTo(rise / 2e-4 / sites, within(1e-7));
    assertThat(ring.correlator(0)).isCloseTo(1, within(1e-12));
    assertThat(ring.susceptibility())
        .isCloseTo(IntStream.range(0, sites).mapToDouble(ring::correlator).sum(), within(1e-9));
  }

  @ParameterizedTest
  @CsvSource({"2, 7, 2", "3, 6, 1.5", "5, 2, 3"})
  void eachUpdateAloneFindsTheRing(int components, int sites, double beta) {
    On theory = On.of(components, Lattice.of(sites), beta);
    FieldSpace space = Spaces.of(theory);
    Rng random = Rng.of(1, "ring", 0);
    double[] field = space.hot(random);
    for (Update update : List.of(new SpinHeatBath(theory), Hamiltonian.plain(theory, space))) {
      Supplier<double[]> next =
          () -> {
            update.apply(field, update.firstPace(), random);
            return linkAndSquare(theory, field);
          };
      assertSolves(theory, means(15_000, next), 0.006);
    }
    SpinClusters clusters = clusters(theory);
    Supplier<double[]> flipped =
        () -> {
          clusters.apply(field, random);
          return linkAndSquare(theory, field);
        };
    assertSolves(theory, means(40_000, flipped), 0.004);
  }

  @ParameterizedTest
  @CsvSource({"2, 7, 2", "3, 6, 1.5", "5, 4, 3"})
  void theLanesFindTheRingAndTheirVariatesHaveMeanZero(int components, int sites, double beta) {
    On theory = On.of(components, Lattice.of(sites), beta);
    LaneUpdate.Measuring lanes = (LaneUpdate.Measuring) SpinSweeps.of(theory).orElseThrow();
    double[] field = Spaces.of(theory).cold();
    for (int lane = 0; lane < LaneUpdate.LANES; lane++) {
      lanes.set(lane, field);
      lanes.seed(lane, Rng.of(2, "lanes", lane));
    }
    Supplier<double[]> next =
        () -> {
          lanes.sweep(LaneUpdate.LANES, 4);
          double[][] own = lanes.slopeAndVariates(Map.of("beta", 1.0));
          double[] mean = new double[2 + own[0].length];
          for (int lane = 0; lane < own.length; lane++) {
            lanes.get(lane, field);
            double[] row =
                DoubleStream.concat(
                        Arrays.stream(linkAndSquare(theory, field)), Arrays.stream(own[lane]))
                    .toArray();
            Sums.addScaled(1.0 / own.length, row, mean);
          }
          return mean;
        };
    List<Estimate> found = means(2000, next);
    assertSolves(theory, found, 0.003);
    assertThat(found.get(2).value()).isCloseTo(-sites * found.get(0).value(), within(1e-4));
    found.subList(3, found.size()).forEach(variate -> assertAgrees("variate", variate, 0, 0.5));
    assertThat(Sums.dot(field, field)).isCloseTo(sites, within(1e-5));
  }

  @Test
  void theClusterEstimatorsFindTheRingsCorrelator() {
    On theory = On.of(3, Lattice.of(10), 2);
    RingSolution ring = ring(theory);
    SpinClusters clusters = clusters(theory);
    Rng random = Rng.of(3, "clusters", 0);
    double[] field = Spaces.of(theory).hot(random);
    List<Estimate> found =
        means(
            100_000,
            () -> {
              double[] sums = new double[clusters.estimated().size()];
              clusters.flip(field, random, sums);
              return sums;
            });
    assertAgrees("m·m", found.get(0), ring.susceptibility() / 10, 0.003);
    double mode =
        IntStream.range(0, 10)
            .mapToDouble(t -> ring.correlator(t) * Math.cos(Math.PI * t / 5))
            .sum();
    assertAgrees("lowest mode", found.get(1), mode / 10, 0.002);
    for (int t = 0; t <= 5; t++) {
      assertAgrees("C(" + t + ")", found.get(2 + t), ring.correlator(t), 0.004);
    }
  }

  /** The references come from an independent code with Metropolis steps and overrelaxation. */
  @ParameterizedTest
  @CsvSource({"2, 1, 0.6783, 0.0003, 34.30, 0.03", "3, 1.4, 0.5852, 0.0004, 25.05, 0.04"})
  void theTunedChainMeetsTheReferencesInTwoDimensions(
      int components, double beta, double link, double linkError, double chi, double chiError) {
    Analysis found =
        Analysis.of(Hmc.of(On.of(components, Lattice.of(8, 8), beta)).threads(1).generate(4096, 4));
    assertAgrees("link", found.estimate(On.LINK), Estimate.of(link, linkError), 0.002);
    assertAgrees("chi", found.estimate(On.SUSCEPTIBILITY), Estimate.of(chi, chiError), 0.25);
  }

  @Test
  void theIntegrationFromNoCouplingFindsTheRingsLogZ() {
    On theory = On.of(3, Lattice.of(8), 1.5);
    assertAgrees(
        "log Z",
        ThermodynamicIntegration.run(theory, 0.1, 5).orElseThrow().logZ(),
        theory.exactLogZ().orElseThrow(),
        0.01);
  }

  /** On this ring a twist costs 1.5, and no local step can make one. */
  @Test
  void chainsThatMissTheTwistOfARingAreInDoubt() {
    On theory = On.of(2, Lattice.of(160), 12);
    Hmc hmc =
        Hmc.of(theory)
            .threads(1)
            .thinning(1)
            .with(Settings.NONE.with(HmcSettings.THERMALISATION, 50));
    assertThat(StoredEnsemble.of(hmc.generate(512, 1)).doubtAboutSectors()).isEmpty();
    double[] field = Spaces.of(theory).cold();
    Update local = new SpinHeatBath(theory);
    List<float[]> fields = new ArrayList<>();
    for (int n = 0; n < 512; n++) {
      local.apply(field, local.firstPace(), Rng.of(1, "local", n));
      fields.add(Spaces.of(theory).stored(field));
    }
    StoredEnsemble frozen =
        new StoredEnsemble(
            theory,
            512,
            new Provenance(new Provenance.Imported(1, ""), 0, List.of(512), List.of())) {
          @Override
          public float[] storedField(int index) {
            return fields.get(index);
          }
        };
    assertThat(frozen.doubtAboutSectors().orElseThrow().text())
        .contains("none of 512 fields winds");
  }

  @Test
  void whatIsNoTheoryOfSpinsIsRefused() {
    assertRefused(() -> On.of(1, Lattice.of(4, 4), 1), "components", "2");
    assertRefused(() -> On.of(3, Lattice.of(4, 1), 1), "extents of 2 or more");
    On theory = On.of(3, Lattice.of(4, 4), 1);
    assertRefused(() -> Description.withComponents(theory, Optional.empty()), "`components`");
    assertRefused(
        () -> Description.withComponents(Phi4.of(Lattice.of(4), 0.1, 1), Optional.of(3)),
        "no vectors");
    assertRefused(
        () -> Theories.checkCouplings(theory, Map.of("beta", 1.0, "components", 4.0)),
        "components");
  }
}
