package org.latdiff.workflow.internal.race;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.Sampler;
import org.latdiff.diffusion.Trainer;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.Measurements;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.mcmc.internal.TimedChains;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Rng;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;

class FindingsTest {
  private static final Theory THEORY = Phi4.of(Lattice.of(2, 2), 0.3, 0.5);

  private static List<double[]> rows(Ensemble ensemble) {
    Measurements measurements = new Measurements(THEORY, THEORY.observables());
    return IntStream.range(0, ensemble.size())
        .mapToObj(
            i ->
                DoubleStream.concat(
                        Arrays.stream(measurements.row(ensemble.field(i))),
                        ensemble.isWeighted()
                            ? DoubleStream.of(THEORY.action(ensemble.field(i)), ensemble.logQ(i))
                            : DoubleStream.empty())
                    .toArray())
        .toList();
  }

  private static Findings ofChains(List<double[]> rows, boolean stuck) {
    return Findings.of(THEORY, new TimedChains.Result("HMC", true, Map.of(), 1, 1, stuck, 2, rows));
  }

  @Test
  void drawsGetTheEstimatesAndDoubtsOfMeasure() {
    Model model =
        Trainer.of(THEORY)
            .updates(20)
            .threads(1)
            .fit(Hmc.of(THEORY).threads(1).generate(256, 1), 1);
    Ensemble draws = Sampler.of(model).threads(1).draw(64, 1);
    Summary measured = Summary.of(draws, 1);
    Summary recorded =
        Recorded.summary(
            THEORY, StoredEnsemble.of(draws).provenance(), THEORY.observables(), rows(draws));
    assertThat(recorded.estimates()).hasToString(measured.estimates().toString());
    assertThat(recorded.logZ()).hasToString(measured.logZ().toString());
    assertThat(recorded.warnings()).isEqualTo(measured.warnings());

    Findings findings = Findings.of(recorded, List.of());
    assertThat(findings.stands(Findings.LOG_Z)).isFalse();
    assertThat(findings.checks())
        .filteredOn(each -> each.code().equals("few-samples"))
        .singleElement()
        .matches(each -> each.text().endsWith("unreliable; raise `seconds`"));
  }

  @Test
  void chainsStandUnlessTheyAreStuckOrApart() {
    List<double[]> rows = rows(Hmc.of(THEORY).threads(1).generate(1024, 1));
    assertThat(ofChains(rows, false).checks()).isEmpty();
    assertThat(ofChains(rows, false).stands("phi2")).isTrue();
    assertThat(ofChains(rows, true).checks()).extracting(Warning::code).containsExactly("frozen");
    assertThat(ofChains(rows, true).stands("phi2")).isFalse();

    rows.subList(0, 512).forEach(row -> row[0] += 1);
    assertThat(ofChains(rows, false).checks())
        .extracting(Warning::code)
        .contains("replicas-disagree");
    assertThat(ofChains(rows, false).stands("phi2")).isFalse();
  }

  @Test
  void aHeavyTailSpoilsOnlyItsOwnObservable() {
    List<double[]> rows = rows(Hmc.of(THEORY).threads(1).generate(4096, 1));
    Rng random = Rng.of(1, "tail", 0);
    rows.forEach(row -> row[0] = 1 / Math.pow(random.uniform(0, 1), 1.5));
    Findings findings = ofChains(rows, false);
    assertThat(findings.checks()).extracting(Warning::code).containsExactly("rare-fields");
    assertThat(findings.stands(THEORY.observables().get(0).name())).isFalse();
    assertThat(findings.stands("phi2")).isTrue();
  }

  /** With no time to spend each node takes its fewest updates, so the clock plays no part. */
  @Test
  void anIntegrationThatIsTooShortSaysSoOnce() {
    Theory links = U1.of(Lattice.of(8, 8), 3);
    Findings findings = Findings.of(ThermodynamicIntegration.run(links, 0, 1).orElseThrow());
    assertThat(findings.checks())
        .filteredOn(each -> each.code().equals("too-short"))
        .singleElement()
        .matches(each -> each.text().matches("at \\d+ of 16 nodes: .*; raise `seconds`"));
    assertThat(findings.stands(Findings.LOG_Z)).isFalse();
  }
}
