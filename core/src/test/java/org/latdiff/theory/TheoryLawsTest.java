package org.latdiff.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** What every theory must obey. */
class TheoryLawsTest {
  @Provide
  Arbitrary<Theory> theories() {
    return Arbitraries.longs().map(seed -> theory(Rng.of(seed, "theory", 0)));
  }

  private static Theory theory(Rng random) {
    int[] extents =
        IntStream.range(0, 1 + random.below(4)).map(axis -> 1 + random.below(4)).toArray();
    return switch (random.below(6)) {
      case 0 -> Phi4.of(Lattice.of(extents), random.uniform(-1, 1), random.uniform(0.01, 3));
      case 1 -> U1.of(gaugeLattice(random), random.uniform(0, 8));
      case 2 -> SuN.of(2 + random.below(2), gaugeLattice(random), random.uniform(0, 8));
      case 3 ->
          Schwinger.of(
              Lattice.of(2 + random.below(4), 2 + random.below(4)),
              random.uniform(0, 8),
              random.uniform(0, 0.28));
      case 4 ->
          On.of(
              2 + random.below(4),
              Lattice.of(Arrays.stream(extents).limit(3).map(n -> n + 1).toArray()),
              random.uniform(-2, 2));
      default -> Toy.of(random.uniform(-2, 2), random.uniform(0.01, 3));
    };
  }

  private static Lattice gaugeLattice(Rng random) {
    int dimension = 2 + random.below(3);
    return Lattice.of(
        IntStream.range(0, dimension).map(axis -> 2 + random.below(5 - dimension)).toArray());
  }

  private static double[] force(Theory theory, double[] field) {
    double[] force = new double[Spaces.of(theory).tangentSize()];
    theory.force(field, force);
    return force;
  }

  @Property(seed = "1", tries = 100)
  void theForceIsMinusTheGradientOfTheAction(@ForAll("theories") Theory theory, @ForAll long seed) {
    double[] field = Spaces.of(theory).hot(Rng.of(seed, "field", 0));
    double[] force = force(theory, field);
    double h = 1e-5;
    for (int i = 0; i < force.length; i++) {
      double[] up = field.clone();
      double[] down = field.clone();
      double[] direction = new double[force.length];
      direction[i] = 1;
      Spaces.of(theory).step(h, direction, up);
      Spaces.of(theory).step(-h, direction, down);
      assertThat(force[i])
          .isCloseTo((theory.action(down) - theory.action(up)) / (2 * h), within(1e-6));
    }
  }

  @Property(seed = "2", tries = 100)
  void theClaimedSymmetriesHold(@ForAll("theories") Theory theory, @ForAll long seed) {
    Rng random = Rng.of(seed, "field", 0);
    double[] field = Spaces.of(theory).hot(random);
    for (Symmetry symmetry : theory.symmetries()) {
      for (Transformation g : Spaces.generators(symmetry, theory, random)) {
        double[] image = g.onField().apply(field);
        assertThat(theory.action(image))
            .as("%s", symmetry)
            .isCloseTo(theory.action(field), within(1e-9));
        // Both forces are compared by where a short step along them leads.
        double[] moved = field.clone();
        Spaces.of(theory).step(0.01, force(theory, field), moved);
        Spaces.of(theory).step(0.01, force(theory, image), image);
        assertThat(image).containsExactly(g.onField().apply(moved), within(1e-11));
      }
    }
  }

  @Property(seed = "3", tries = 30)
  void itsNameAndCouplingsRebuildIt(@ForAll("theories") Theory theory) {
    Theory rebuilt =
        Description.withComponents(
            Theories.create(theory.name(), theory.lattice(), theory.couplings()),
            Theories.components(theory));
    double[] field = Spaces.of(theory).hot(Rng.of(0, "field", 0));
    assertThat(rebuilt.action(field)).isEqualTo(theory.action(field));
  }

  @Property(seed = "4", tries = 300)
  void ourSinesAgreeWithTheLibrary(@ForAll @DoubleRange(min = -30, max = 30) double angle) {
    double[] sine = new double[1];
    Angles.sines(new double[] {angle}, sine);
    assertThat(sine[0]).isCloseTo(Math.sin(angle), within(1e-14));
    assertThat(Angles.sumOfCosines(new double[] {angle})).isCloseTo(Math.cos(angle), within(1e-14));
  }

  @Test
  void storedAnglesLieWithinOneTurn() {
    float[] stored = new Torus.Sites(Lattice.of(3)).stored(new double[] {Math.PI, -Math.PI, 7});
    assertThat(Arrays.stream(Sums.widened(stored)))
        .allMatch(angle -> angle >= -Math.PI && angle < Math.PI);
    assertThat(stored[2]).isEqualTo((float) (7 - 2 * Math.PI));
  }
}
