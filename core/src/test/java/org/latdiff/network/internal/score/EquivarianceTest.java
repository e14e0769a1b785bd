package org.latdiff.network.internal.score;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.diffusion.internal.planar.PlaquetteView;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.space.internal.Transformation;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.Toy;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

/** The transformation law of the score: N(g x) = g N(x). */
class EquivarianceTest {
  /** The largest violation of the law, relative to the size of the output. */
  static double violation(RandomNetwork subject, Transformation g) {
    ScoreNetwork network = subject.build(new Parameters(false));
    boolean shaped = subject.view() instanceof PlaquetteView;
    // Shaped noise is held to the law on the links, where the symmetries act.
    ScoreNetwork onFields =
        shaped ? LinearlyMapped.curlAndTranspose(subject.lattice(), network) : network;
    RandomNetwork fields =
        shaped
            ? new RandomNetwork(subject.architecture(), StandardView.CURL, subject.lattice())
            : subject;
    double[][] x = fields.points(network.batch(), "x");
    double[][] before = RandomNetwork.apply(onFields, x);
    double[][] after =
        RandomNetwork.apply(onFields, Arrays.stream(x).map(g.onField()).toArray(double[][]::new));
    double gap = 0;
    double size = 0;
    for (int sample = 0; sample < x.length; sample++) {
      double[] expected = g.onVector().apply(before[sample]);
      for (int i = 0; i < expected.length; i++) {
        gap = Math.max(gap, Math.abs(after[sample][i] - expected[i]));
        size = Math.max(size, Math.abs(expected[i]));
      }
    }
    return gap / size;
  }

  @ParameterizedTest
  @CsvSource({
    "VALUES, 6x6",
    "VALUES, 5x18",
    "VALUES, 3x3x3",
    "CURL, 4x4",
    "CURL, 3x5",
    "PLAQUETTES, 4x4",
    "PLAQUETTES, 2x5"
  })
  void theLocalNetworkHasEverySymmetryOfItsTheory(String name, String extents) {
    FieldView view =
        name.equals("PLAQUETTES")
            ? new PlaquetteView(extents.equals("4x4") ? List.of(0.5, 2.0) : List.of())
            : StandardView.valueOf(name);
    Lattice lattice = Lattice.parse(extents);
    Theory theory = view == StandardView.VALUES ? Phi4.of(lattice, 0.3, 1) : U1.of(lattice, 1);
    RandomNetwork subject =
        new RandomNetwork(LocalArchitecture.of(view, lattice, true, 8, 2, 1), view, lattice);
    for (Symmetry symmetry : theory.symmetries()) {
      for (Transformation g : Spaces.generators(symmetry, theory, Rng.of(1, "gauge", 0))) {
        assertThat(violation(subject, g)).as("%s", symmetry).isLessThan(1e-4);
      }
    }
  }

  @Test
  void withoutAntisymmetrisingItIsNotOdd() {
    Lattice lattice = Lattice.of(4, 4);
    RandomNetwork subject =
        new RandomNetwork(
            LocalArchitecture.of(StandardView.VALUES, lattice, false, 8, 2, 1),
            StandardView.VALUES,
            lattice);
    Transformation flip =
        Spaces.generators(Symmetry.SIGN_FLIP, Phi4.of(lattice, 0.3, 1), Rng.of(1, "unused", 0))
            .get(0);
    assertThat(violation(subject, flip)).isGreaterThan(0.05);
  }

  private static void assertSymmetric(boolean claimed, RandomNetwork subject, Transformation g) {
    assertThat(violation(subject, g))
        .matches(gap -> claimed ? gap < 1e-4 : gap > 0.02, claimed ? "a symmetry" : "no symmetry");
  }

  private static Transformation first(Symmetry symmetry, Theory theory) {
    return Spaces.generators(symmetry, theory, Rng.of(1, "gauge", 0)).get(0);
  }

  @ParameterizedTest
  @CsvSource({
    "VALUES, false, false",
    "VALUES, true, false",
    "VALUES, false, true",
    "VALUES, true, true",
    "CURL, false, true",
    "CURL, true, true",
    "CURL, false, false"
  })
  void eachUnetHasTheSymmetriesThatItClaimsAndLacksTheOthers(
      StandardView view, boolean odd, boolean periodic) {
    Lattice lattice = Lattice.of(8, 8);
    Theory theory = view == StandardView.VALUES ? Phi4.of(lattice, 0.3, 1) : U1.of(lattice, 1);
    UNetArchitecture unet =
        new UNetArchitecture(List.of(8, 8), 1, false, odd, periodic, PaperNetworks.frequencies(1));
    RandomNetwork subject = new RandomNetwork(unet, view, lattice);
    assertSymmetric(odd, subject, first(Symmetry.SIGN_FLIP, theory));
    for (int axis = 0; axis < 2; axis++) {
      assertSymmetric(periodic, subject, Spaces.of(theory).translation(axis, unet.stride()));
      assertSymmetric(false, subject, Spaces.of(theory).translation(axis, 1));
    }
    assertSymmetric(false, subject, first(Symmetry.REFLECTION, theory));
    assertSymmetric(false, subject, first(Symmetry.AXIS_EXCHANGE, theory));
    if (view == StandardView.CURL) {
      assertSymmetric(true, subject, first(Symmetry.GAUGE, theory));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theMlpIsOddAndItsTwinIsNot(boolean odd) {
    Theory toy = Toy.of(1, 1);
    assertSymmetric(
        odd,
        new RandomNetwork(
            new MlpArchitecture(8, 2, odd, PaperNetworks.frequencies(1)),
            StandardView.VALUES,
            toy.lattice()),
        first(Symmetry.SIGN_FLIP, toy));
  }
}
