package org.latdiff.network.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.spins.SpinKind;
import org.latdiff.space.internal.Transformation;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Sums;

/**
 * The cavity network with random weights, also on lattices round which its messages could return.
 */
class CavityNetworkTest {
  static Stream<Fixture> networks() {
    SpinKind xy = new SpinKind(2, true, SpinKind.Turns.ORTHOGONAL, true, true);
    SpinKind heisenberg = new SpinKind(3, true, SpinKind.Turns.ORTHOGONAL, true, true);
    return Stream.concat(
        Stream.of("5", "4x4", "3x3", "2x2", "1x3", "2x3x2x2")
            .map(lattice -> new Fixture(xy, lattice, 2)),
        Stream.of(
            new Fixture(heisenberg, "3x3x2", 2),
            new Fixture(heisenberg, "3x3", 1),
            new Fixture(heisenberg, "3x3", 0),
            new Fixture(new SpinKind(2, true, SpinKind.Turns.ROTATIONS, false, true), "3x3", 2),
            new Fixture(new SpinKind(2, true, SpinKind.Turns.NONE, true, true), "2x2", 1),
            new Fixture(new SpinKind(4, true, SpinKind.Turns.NONE, true, false), "3x3", 2),
            new Fixture(new SpinKind(2, false, SpinKind.Turns.ORTHOGONAL, true, true), "3x3", 2),
            new Fixture(new SpinKind(3, false, SpinKind.Turns.NONE, false, false), "3x3", 2)));
  }

  private static final class Fixture extends RowFixture {
    final CavityArchitecture architecture;
    final VectorSites space;
    final double[] field;

    Fixture(SpinKind spins, String lattice, int rounds) {
      this(
          new CavityArchitecture(
              spins, Lattice.parse(lattice).dimension(), List.of(0.3, 4.0), rounds, 2, 6),
          Lattice.parse(lattice));
    }

    private Fixture(CavityArchitecture own, Lattice lattice) {
      super(own, new SpinView(own.spins().components(), own.spins().unit()), lattice, "cavity");
      int n = own.spins().components();
      architecture = own;
      space =
          own.spins().unit() ? new VectorSites.Unit(lattice, n) : new VectorSites.Free(lattice, n);
      field = space.hot(random);
    }

    /** The part of an ambient vector along which the field can move. */
    double[] tangent(double[] vector) {
      double[] tangent = vector.clone();
      if (space instanceof VectorSites.Unit spheres) {
        spheres.project(field, tangent);
      }
      return tangent;
    }

    /** How far the output at the image of the field lies from the image of its output. */
    double asymmetry(Transformation g) {
      double[] image = g.onField().apply(field);
      double[][] out = forward(lane -> lane == 0 ? field : image);
      Sums.addScaled(-1, g.onVector().apply(out[0]), out[1]);
      return Math.sqrt(Sums.dot(out[1], out[1]) / Sums.dot(out[0], out[0]));
    }

    @Override
    public String toString() {
      return architecture.spins() + " on " + space.lattice() + ", depth " + architecture.rounds();
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void itHasTheSymmetriesThatItClaimsAndNoOthers(Fixture f) {
    Lattice lattice = f.space.lattice();
    Transformation mirror = f.space.globalRotation(f.random).orElseThrow();
    Transformation other = f.space.globalRotation(f.random).orElseThrow();
    UnaryOperator<double[]> turn = field -> other.onField().apply(mirror.onField().apply(field));
    Map<Symmetry, Transformation> all = new EnumMap<>(Symmetry.class);
    all.put(Symmetry.TRANSLATION, f.space.translation(lattice.dimension() - 1, 1));
    all.put(Symmetry.REFLECTION, f.space.reflection(0));
    all.put(Symmetry.SIGN_FLIP, mirror);
    all.put(Symmetry.GLOBAL_ROTATION, new Transformation(turn, turn));
    if (lattice.dimension() > 1 && lattice.extent(0) == lattice.extent(1)) {
      all.put(Symmetry.AXIS_EXCHANGE, f.space.exchange(1));
    }
    all.forEach(
        (symmetry, g) -> {
          if (f.architecture.symmetries().contains(symmetry)) {
            assertThat(f.asymmetry(g)).as("%s", symmetry).isLessThan(1e-4);
          } else {
            assertThat(f.asymmetry(g)).as("%s", symmetry).isGreaterThan(0.01);
          }
        });
  }

  /** Each spin in turn moves along the tangent part of each axis, forwards and backwards. */
  @ParameterizedTest
  @MethodSource("networks")
  void itsDivergenceIsTheTraceOfItsJacobian(Fixture f) {
    double h = 0.005;
    double dense = 0;
    double magnitudes = 0;
    for (int i = 0; i < f.field.length; i++) {
      double[] axis = new double[f.field.length];
      axis[i] = 1;
      double[] along = f.tangent(axis);
      double[][] moved = {f.field.clone(), f.field.clone()};
      f.space.step(h, along, moved[0]);
      f.space.step(-h, along, moved[1]);
      double[][] out = f.forward(lane -> moved[lane % 2]);
      double entry = (Sums.dot(along, out[0]) - Sums.dot(along, out[1])) / (2 * h);
      dense += entry;
      magnitudes += Math.abs(entry);
    }
    double[] out = f.forward(lane -> f.field)[0];
    assertThat(out).containsExactly(f.tangent(out), within(1e-5));
    assertThat(f.traces()[0]).isCloseTo(dense, within(2e-4 * magnitudes));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void everyGradientMatchesFiniteDifferences(Fixture f) {
    f.assertGradients(
        Stream.generate(() -> f.space.hot(f.random)).limit(Kernel.LANES).toArray(double[][]::new));
  }
}
