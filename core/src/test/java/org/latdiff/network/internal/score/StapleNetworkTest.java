package org.latdiff.network.internal.score;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.Transformation;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Sums;

/** The staple network with random weights, on the smallest lattices that it accepts. */
class StapleNetworkTest {

  static Stream<Fixture> networks() {
    return Stream.of(GaugeGroup.values())
        .flatMap(
            group ->
                Stream.of("4x4", "2x3", "3x3x3", "3x3x3x3")
                    .filter(lattice -> group == GaugeGroup.SU2 || lattice.length() < 7)
                    .map(lattice -> new Fixture(group, Lattice.parse(lattice))));
  }

  private static final class Fixture extends RowFixture {
    final GaugeLinks links;
    final Embedding space;

    final double[] field;

    Fixture(GaugeGroup group, Lattice lattice) {
      this(
          group == GaugeGroup.U1 ? new Torus.Links(lattice) : new UnitaryLinks(group, lattice),
          new LinkView(group));
    }

    private Fixture(GaugeLinks links, LinkView view) {
      super(
          new StapleArchitecture(
              links.group(), links.lattice().dimension(), view.usualDepth(links.lattice()), 2, 6),
          view,
          links.lattice(),
          "staples");
      this.links = links;
      space = new Embedding(links);
      field = links.hot(random);
    }

    double[] point(double[] own) {
      return space.point(links.matrices(own));
    }

    /** The components n_a of an output at a field. */
    double[] components(double[] own, double[] output) {
      int dimension = links.group().dimension();
      int count = Embedding.coordinates(links.group());
      int axes = links.lattice().dimension();
      double[] components = new double[links.tangentSize()];
      for (int a = 0; a < dimension; a++) {
        int generator = a;
        double[] basis =
            space.tangent(
                links.matrices(own),
                IntStream.range(0, components.length)
                    .mapToDouble(i -> i % dimension == generator ? 1 : 0)
                    .toArray());
        for (int i = 0; i < basis.length; i++) {
          int link = i / count;
          components[(link % axes * links.lattice().volume() + link / axes) * dimension + a] +=
              basis[i] * output[i];
        }
      }
      return components;
    }

    @Override
    public String toString() {
      return links.group() + " on " + links.lattice();
    }
  }

  @ParameterizedTest
  @MethodSource("networks")
  void itCommutesWithEverySymmetry(Fixture f) {
    double[] output = f.forward(lane -> f.point(f.field))[0];
    double trace = f.traces()[0];
    double[] moved = f.field.clone();
    f.links.step(0.1, f.components(f.field, output), moved);
    assertThat(Sums.dot(output, output) / output.length).isGreaterThan(1e-4);

    List<Transformation> symmetries =
        new ArrayList<>(
            List.of(
                f.links.gaugeTransformation(f.random).orElseThrow(),
                f.links.signFlip(),
                f.links.translation(1, 1),
                f.links.reflection(0),
                f.links.reflection(1)));
    if (f.links.lattice().extent(0) == f.links.lattice().extent(1)) {
      symmetries.add(f.links.exchange(1));
    }
    for (Transformation g : symmetries) {
      double[] image = g.onField().apply(f.field);
      double[] point = f.point(image);
      f.links.step(0.1, f.components(image, f.forward(lane -> point)[0]), image);
      assertThat(f.point(image)).containsExactly(f.point(g.onField().apply(moved)), within(1e-5));
      assertThat(f.traces()[0]).isCloseTo(trace, within(1e-3));
    }
  }

  /** Each pair of lanes turns one link about one generator, forwards and backwards. */
  @ParameterizedTest
  @MethodSource("networks")
  void itsDivergenceIsTheTraceOfItsJacobian(Fixture f) {
    double h = 0.01;
    int size = f.links.tangentSize();
    double dense = 0;
    double magnitudes = 0;
    for (int first = 0; first < size; first += Kernel.LANES / 2) {
      double[][] fields = new double[Kernel.LANES][];
      for (int lane = 0; lane < Kernel.LANES; lane++) {
        double[] direction = new double[size];
        direction[Math.min(size - 1, first + lane / 2)] = 1;
        fields[lane] = f.field.clone();
        f.links.step(lane % 2 == 0 ? h : -h, direction, fields[lane]);
      }
      double[][] out = f.forward(lane -> f.point(fields[lane]));
      for (int i = first; i < Math.min(size, first + Kernel.LANES / 2); i++) {
        int lane = 2 * (i - first);
        double entry =
            (f.components(fields[lane], out[lane])[i]
                    - f.components(fields[lane + 1], out[lane + 1])[i])
                / (2 * h);
        dense += entry;
        magnitudes += Math.abs(entry);
      }
    }
    f.forward(lane -> f.point(f.field));
    assertThat(f.traces()[0]).isCloseTo(dense, within(h * h * magnitudes));
  }

  @ParameterizedTest
  @MethodSource("networks")
  void everyGradientMatchesFiniteDifferences(Fixture f) {
    double[][] x =
        Stream.generate(() -> f.space.hot(f.random)).limit(Kernel.LANES).toArray(double[][]::new);
    f.assertGradients(x);
  }

  @Test
  void aLatticeOnWhichStaplesReturnIsRefused() {
    assertThatThrownBy(
            () ->
                new StapleArchitecture(GaugeGroup.SU2, 2, 3, 2, 8)
                    .checkRunsOn(Lattice.of(8, 8), Lattice.of(8, 3)))
        .hasMessageContaining("4 or more");
  }
}
