package org.latdiff.theory.internal.symmetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.theory.SiteTheory.align;
import static org.latdiff.theory.SiteTheory.angles;
import static org.latdiff.theory.SiteTheory.hop;
import static org.latdiff.theory.SiteTheory.real;

import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.Warning;
import org.latdiff.analysis.Analysis;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Move;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SiteTheory;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.formula.Definition;
import org.latdiff.theory.internal.formula.FormulaTheory;
import org.latdiff.util.internal.Quadrature;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

class CrossingsTest {
  private static final SiteTheory.Bond SPRING =
      new SiteTheory.Bond(List.of(1), (a, b) -> (a - b) * (a - b));

  private static Hmc hmc(Theory theory) {
    return Hmc.of(theory).threads(1);
  }

  /** ⟨M⟩ on two sites, by summing over a grid. */
  private static double magnetization(Theory theory) {
    double z = 0;
    double sum = 0;
    for (int i = -300; i <= 300; i++) {
      for (int j = -300; j <= 300; j++) {
        double weight = Math.exp(-theory.action(new double[] {i / 30.0, j / 30.0}));
        z += weight;
        sum += weight * (i + j) / 60;
      }
    }
    return sum / z;
  }

  private static void assertExact(Theory theory, double largestError) {
    Analysis analysis = Analysis.of(hmc(theory).generate(8192, 1));
    assertThat(analysis.warnings()).isEmpty();
    Checks.assertAgrees(
        "M", analysis.estimate(Phi4.MAGNETIZATION), magnetization(theory), largestError);
  }

  private static SiteTheory tilted() {
    return real("2", x -> 2 * Math.pow(x * x - 4, 2) + 0.15 * x, SPRING);
  }

  /** Its wells are images of each other, so a jump between them leaves the action as it is. */
  @Test
  void aClockJumpsBetweenItsWellsAndKeepsItsFluctuations() {
    String action = "-cos(phi[1] - phi) - cos(4*phi)";
    Theory clock =
        FormulaTheory.of(
            new Definition("clock", Definition.Field.ANGLE, 1, action, Map.of(), Map.of()),
            Lattice.of(3));
    Move jump =
        Crossings.of(clock).stream()
            .filter(move -> move.name().equals("wells"))
            .findAny()
            .orElseThrow();
    double[] field = {0.1, -0.3, 0.4};
    double before = clock.action(field);
    Rng random = Rng.of(1, "clock", 0);
    Set<Integer> hours = new HashSet<>();
    for (int n = 0; n < 100; n++) {
      jump.apply(field, random);
      hours.add(Math.floorMod(Math.round(2 * field[0] / Math.PI), 4));
    }
    assertThat(clock.action(field)).isCloseTo(before, within(1e-9));
    assertThat(hours).hasSize(4);
  }

  @Test
  void theWellsOfATiltedDoubleWellGetTheirWeights() {
    assertExact(tilted(), 0.06);
  }

  /** No hot or ordered field lies in the far well, which is wider and has most of the weight. */
  @Test
  void aFarWellOfAnotherWidthGetsItsWeight() {
    assertExact(real("2", x -> Math.pow(x * (x - 6), 2) / (1 + x * x / 8), SPRING), 0.1);
  }

  /** Three angles on a ring, in four wells that a source tilts, so that every move runs. */
  @Test
  void theWellsOfAnglesGetTheirWeights() {
    Theory clock =
        TheoryFiles.parse(
            """
            field = 'angle'
            action = '-0.9*cos(phi[1] - phi) - 2*cos(4*phi) - 0.2*cos(phi - 1)'
            observables = {c = 'cos(phi)', s = 'sin(phi)'}
            """,
            Lattice.of(3));
    double[] sums = new double[3];
    for (int point = 0; point < 1 << 15; point++) {
      int at = point;
      double[] field =
          IntStream.of(0, 5, 10).mapToDouble(b -> (at >> b & 31) * Math.PI / 16).toArray();
      double weight = Math.exp(-clock.action(field));
      sums[0] += weight;
      sums[1] += weight * Math.cos(field[0]);
      sums[2] += weight * Math.sin(field[0]);
    }
    Checks.assertAgrees(
        Analysis.of(hmc(clock).generate(8192, 1)),
        Map.of("c", sums[1] / sums[0], "s", sums[2] / sums[0]),
        0.012);
  }

  /** The well at 6 is higher by 0.8 a site, but so much wider that it has all the weight. */
  @Test
  void aWideWellWinsOverADeeperOne() {
    String file =
        "action = '((phi[1,0] - phi)^2 + (phi[0,1] - phi)^2)/2 + phi^2*(phi - 6)^2/(2 + phi^2) +"
            + " 0.135*phi'";
    Analysis analysis =
        Analysis.of(hmc(TheoryFiles.parse(file, Lattice.of(8, 8))).generate(512, 1));
    assertThat(analysis.estimates().get("magnetization").value()).isCloseTo(5.9, within(0.1));
  }

  /** One vector, whose length is near 0 or near 6. */
  @Test
  void theRadialWellsOfAVectorGetTheirWeights() {
    String file =
        "field = 'vector'\ncomponents = 3\naction = 'r = dot(phi, phi); r*(r - 36)^2/432 + r/5'";
    DoubleUnaryOperator weight =
        r -> r * r * Math.exp(-r * r * (Math.pow(r * r - 36, 2) / 432 + 0.2));
    double exact =
        Quadrature.integrate(r -> r * r * weight.applyAsDouble(r), 0, 9, 90)
            / Quadrature.integrate(weight, 0, 9, 90);
    Analysis analysis = Analysis.of(hmc(TheoryFiles.parse(file, Lattice.of(1))).generate(8192, 1));
    Checks.assertAgrees("phi2", analysis.estimates().get("phi2"), exact, 0.6);
  }

  /** The bonds are not bilinear and the source is strong, so Metropolis has much to make up for. */
  @Test
  void clustersAloneGiveTheSignsTheirWeights() {
    SiteTheory.Bond bent = new SiteTheory.Bond(List.of(1), (a, b) -> -0.5 * Math.sin(a * b));
    Theory theory = real("4", x -> x * x * x * x + 0.3 * x, bent, hop(-0.2, 2));
    double[] sizes = {0.7, 1.1, 1.6, 0.9};
    double[] exact = new double[16];
    Arrays.setAll(
        exact,
        signs -> {
          double[] field = new double[4];
          Arrays.setAll(field, x -> (signs >> x & 1) == 1 ? sizes[x] : -sizes[x]);
          return Math.exp(-theory.action(field));
        });
    Move clusters = Clusters.of(theory, 0, unused -> new Mirror.OfNumbers(0)).orElseThrow();
    Rng random = Rng.of(1, "clusters", 0);
    double[] seen = new double[16];
    double[] field = sizes.clone();
    for (int n = 0; n < 100_000; n++) {
      clusters.apply(field, random);
      seen[IntStream.range(0, 4).map(x -> field[x] > 0 ? 1 << x : 0).sum()] += 1e-5;
    }
    Sums.scale(1 / Sums.total(exact), exact, exact);
    assertThat(seen).containsExactly(exact, within(0.01));
  }

  @Test
  void withoutItsMovesAChainIsSaidToBeStuck() {
    Settings plain = Settings.NONE.with(HmcSettings.CHAINS, 4).with(HmcSettings.THERMALISATION, 50);
    Analysis analysis =
        Analysis.of(hmc(tilted()).plain(10, 0.05).thinning(1).with(plain).generate(1024, 1));
    assertThat(analysis.checks()).extracting(Warning::code).contains(FoundSectors.CODE);
  }

  @Tag("slow")
  @Test
  void aStiffRingOfAnglesChangesItsWinding() {
    double beta = 12;
    Theory ring = angles("96", x -> 0, align(beta, 1));
    Ensemble chains = hmc(ring).generate(2048, 1);
    Windings windings = Windings.of(ring).orElseThrow();
    double wound =
        IntStream.range(0, chains.size()).filter(i -> windings.turns(chains.field(i)) > 0).count();
    // One turn costs 2π² / L times the stiffness, which is β − ½ to this order.
    double odds = 2 * Math.exp(-2 * Math.PI * Math.PI * (beta - 0.5) / 96);
    assertThat(wound / chains.size()).isCloseTo(odds / (1 + odds), within(0.05));
    assertThat(Analysis.of(chains).warnings()).isEmpty();
  }

  @Test
  void onlyTheMovesThatATheoryNeedsAreMade() {
    DoubleUnaryOperator quartic = x -> x * x * x * x;
    assertThat(Crossings.of(real("4x4", quartic, hop(1, 1, 0), hop(1, 0, 1))))
        .extracting(Move::name)
        .containsExactly("clusters");
    assertThat(Crossings.of(real("4x4", quartic, hop(-1, 1, 1), hop(-1, 1, -1))))
        .extracting(Move::name)
        .containsExactly("clusters", "axis-exchange");
    assertThat(Crossings.of(angles("4", x -> Math.cos(3 * x + 1), align(1, 1))))
        .extracting(Move::name)
        .containsExactly("clusters", "wells", "global-rotation", "twist");
  }
}
