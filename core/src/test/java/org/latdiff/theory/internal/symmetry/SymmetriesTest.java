package org.latdiff.theory.internal.symmetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.latdiff.theory.SiteTheory.align;
import static org.latdiff.theory.SiteTheory.angles;
import static org.latdiff.theory.SiteTheory.hop;
import static org.latdiff.theory.SiteTheory.real;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Test;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.SiteTheory;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.TheoryCheck;
import org.latdiff.theory.U1;

class SymmetriesTest {
  private static final DoubleUnaryOperator QUARTIC = x -> x * x * x * x / 2;
  private static final String OF_LATTICE = "translations, reflections, axis exchange";

  private static String found(Theory theory) {
    assertThat(TheoryCheck.problems(theory)).isEmpty();
    return Symmetries.describe(theory).orElseThrow();
  }

  private static SiteTheory square(DoubleUnaryOperator potential) {
    return real("6x6", potential, hop(0.6, 1, 0), hop(0.6, 0, 1));
  }

  @Test
  void theBuiltInTheoriesHaveWhatTheyClaim() {
    for (String extents : List.of("8x8", "4x12", "3x3x3", "100x100")) {
      Theory phi4 = Phi4.of(Lattice.parse(extents), 0.67, 0.5);
      assertThat(TheoryCheck.symmetriesOf(phi4)).isEqualTo(phi4.symmetries());
    }
    Theory gauge = U1.of(Lattice.of(4, 4), 2);
    assertThat(TheoryCheck.symmetriesOf(gauge)).isEqualTo(gauge.symmetries());
  }

  @Test
  void aTinySourceOrAnisotropyIsSeen() {
    assertThat(Symmetries.of(square(x -> x * x * x * x + 1e-12 * x)).named())
        .doesNotContain(Symmetry.SIGN_FLIP)
        .contains(Symmetry.AXIS_EXCHANGE);
    assertThat(found(real("6x12", QUARTIC, hop(0.6, 1, 0), hop(0.6 + 1e-10, 0, 1))))
        .isEqualTo("sign flip, translations, reflections; broken: axis exchange");
  }

  @Test
  void largeTermsThatCancelAreNotTakenForABreaking() {
    assertThat(found(square(x -> 1e6 * x * x * x * x - 2e6 * x * x + 1e6)))
        .isEqualTo("sign flip, " + OF_LATTICE);
  }

  @Test
  void oneDiagonalBreaksTheReflections() {
    assertThat(found(real("6x6", QUARTIC, hop(0.3, 1, 0), hop(0.3, 0, 1), hop(0.3, 1, 1))))
        .isEqualTo("sign flip, translations, axis exchange; broken: reflections");
  }

  @Test
  void shiftsAndMirrorsOfTheValuesAreFound() {
    assertThat(found(real("6", x -> -Math.cos(2 * x)))).contains("phi -> phi + 3.14159");
    assertThat(found(real("6", x -> Math.pow((x - 3) * (x - 3) - 1, 2))))
        .startsWith("translations, reflections, phi -> 6.00000 - phi; broken: sign flip");
    assertThat(found(angles("4x4", x -> Math.cos(6 * x), align(1, 1, 0), align(1, 0, 1))))
        .isEqualTo("sign flip, " + OF_LATTICE + ", Z6; broken: global rotations");
    assertThat(found(angles("4x4", x -> 0, align(1, 1, 0), align(1, 0, 1))))
        .isEqualTo("sign flip, global rotations, " + OF_LATTICE);
  }

  @Test
  void shellsFollowTheSymmetriesOfTheLattice() {
    assertThat(Neighbourhood.of(square(x -> x * x * x * x + x)).isNearest()).isTrue();
    Neighbourhood uneven =
        Neighbourhood.of(real("4x4x8", QUARTIC, hop(1, 1, 0, 0), hop(1, 0, 1, 0), hop(8, 0, 0, 1)));
    assertThat(uneven.shells()).extracting(List::size).containsExactly(4, 2);
    assertThat(uneven.speeds()).containsExactly(0.5, 0.5, 4.0);
    assertThat(
            Neighbourhood.of(real("2x2", QUARTIC, hop(1, 1, 0), hop(1, 0, 1), hop(0.1, 1, 1)))
                .shells())
        .hasSize(2)
        .last()
        .isEqualTo(List.of(List.of(1, 1), List.of(-1, -1)));
    SiteTheory.Bond oneWay = new SiteTheory.Bond(List.of(1), (a, b) -> a * a * b);
    assertThat(Neighbourhood.of(real("8", QUARTIC, oneWay)).shells())
        .containsExactly(List.of(List.of(1)), List.of(List.of(-1)));
  }
}
