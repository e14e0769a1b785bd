package org.latdiff.variates.internal.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.BadInputException;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.Variates;

class LinkHeadsTest {
  private static final int WIDTH = 8;

  /** The weights are laid out for one lattice, and run on another. */
  @ParameterizedTest
  @CsvSource({
    "U1, 5x4, 3",
    "U1, 3x3x3, 2",
    "SU2, 2x3, 1",
    "SU2, 4x4, 3",
    "SU2, 3x4x3, 2",
    "SU2, 2x2x2x2, 1",
    "SU3, 3x3, 2",
    "SU3, 2x2x3, 1",
    "SU2, 3x2x3, 2",
    "U1, 3x5, 3",
    "SU2, 4x4x4, 3",
    "U1, 4x5x4, 3",
    "U1, 4x4x4x4, 3"
  })
  void eachDivergenceIsThatOfItsField(String group, String extents, int depth) {
    Parameters layout = new Parameters(false);
    LinkHeads.layOut(
        layout, DenseDivergence.space(group, extents.replaceAll("[0-9]", "6")), WIDTH, depth);
    FieldSpace space = DenseDivergence.space(group, extents);
    Parameters parameters = new Parameters(false);
    Variates heads = new LinkHeads(parameters, space, WIDTH, depth);
    assertThat(parameters.tensors()).isEqualTo(layout.tensors());
    parameters.load(lively(layout));
    DenseDivergence.check(space, heads);
  }

  /** At first the gates are nearly shut, which would hide a staple that held its own link. */
  private static float[] lively(Parameters parameters) {
    float[] values = parameters.initialValues(Rng.of(1, "weights", 0));
    Rng random = Rng.of(2, "weights", 0);
    for (int i = 0; i < values.length; i++) {
      values[i] = values[i] / 2 + (float) (0.1 * random.gaussian());
    }
    return values;
  }

  @ParameterizedTest
  @CsvSource({"U1, 12x12, 2", "SU2, 4x4, 3", "SU2, 3x3x3, 2", "SU3, 3x4, 2"})
  void backwardGivesTheSlopeAlongEachMatrix(String group, String extents, int depth) {
    FieldSpace space = DenseDivergence.space(group, extents);
    Parameters parameters = new Parameters(true);
    Variates heads = new LinkHeads(parameters, space, WIDTH, depth);
    float[] values = lively(parameters);
    parameters.load(values);
    List<double[]> fields =
        IntStream.range(0, Kernel.LANES).mapToObj(n -> DenseDivergence.rough(space, n)).toList();
    List<double[]> forces =
        IntStream.range(0, Kernel.LANES)
            .mapToObj(n -> DenseDivergence.gaussian(space, 100 + n))
            .toList();
    double[][] slopes = new double[3][heads.count()];
    IntStream.range(0, 3).forEach(n -> Rng.of(n, "slopes", 0).gaussians(slopes[n]));
    // A short batch must not feel what a full one has left in the other lanes.
    heads.at(fields, forces);
    heads.at(fields.subList(0, 3), forces.subList(0, 3));
    heads.backward(slopes);
    float[] gradient = new float[values.length];
    parameters.takeGradient(gradient);
    for (Parameters.Tensor tensor : parameters.tensors()) {
      int[] own = IntStream.range(tensor.offset(), tensor.offset() + tensor.size()).toArray();
      double length =
          Math.sqrt(IntStream.of(own).mapToDouble(i -> gradient[i] * gradient[i]).sum());
      double difference = 0;
      for (int sign = -1; sign <= 1; sign += 2) {
        float[] moved = values.clone();
        for (int i : own) {
          moved[i] += (float) (sign * 0.001 * gradient[i] / length);
        }
        parameters.load(moved);
        double[][] rows = heads.at(fields.subList(0, 3), forces.subList(0, 3));
        difference +=
            sign * IntStream.range(0, 3).mapToDouble(n -> Sums.dot(rows[n], slopes[n])).sum();
      }
      assertThat(difference / 0.002).as(tensor.name()).isCloseTo(length, withinPercentage(1));
    }
  }

  @Test
  void aShortAxisIsMeasuredByTheFixedVariatesAndTrainsNothing() {
    FieldSpace space = DenseDivergence.space("SU2", "4x2x4");
    int fixed = CompactVariates.fixed(space).orElseThrow().count();
    assertThat(new LinkHeads(new Parameters(false), space, WIDTH, 1).count())
        .isEqualTo(fixed + WIDTH + 1);
    assertThat(new LinkHeads(new Parameters(false), space, WIDTH, 2).count()).isEqualTo(fixed);
    assertThatThrownBy(() -> new LinkHeads(new Parameters(true), space, WIDTH, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("smaller `depth`");
  }

  @Test
  void aHugeLatticeIsRefusedBeforeItsLanesAreMade() {
    FieldSpace space = DenseDivergence.space("SU3", "16x16x16x32");
    assertThatThrownBy(() -> new LinkHeads(new Parameters(false), space, WIDTH, 2))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("16x16x16x32 needs");
  }
}
