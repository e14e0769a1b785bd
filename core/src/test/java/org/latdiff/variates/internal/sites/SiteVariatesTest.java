package org.latdiff.variates.internal.sites;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.latdiff.Checks;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.theory.Phi4;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Response;
import org.latdiff.variates.internal.Variates;

/**
 * A variate is ∇·f + f·F. So it gives its divergence at F = 0, and a component of f from each unit
 * force.
 */
class SiteVariatesTest {
  private static final HeadShape SHAPE = new HeadShape(4, 1, 0.8, 2.5);
  private static final double STEP = 0.01;

  /** Fields of independent normals, which only set the scales. */
  private static StoredEnsemble fields(String extents) {
    Theory theory = Phi4.of(extents.isEmpty() ? Lattice.of() : Lattice.parse(extents), 0.2, 0.5);
    return new StoredEnsemble(
        theory, 16, new Provenance(new Provenance.Imported(1, ""), 0, List.of(16), List.of())) {
      @Override
      public float[] storedField(int index) {
        return Sums.narrowed(Checks.gaussians(theory.fieldSize(), Rng.of(1, "field", index)));
      }
    };
  }

  private static float[] weights(Parameters parameters) {
    return parameters.initialValues(Rng.of(1, "weights", 0));
  }

  /**
   * All that has mean zero: the single numbers, and then the corrections of the correlator under
   * random weights.
   */
  private static double[] zeroMeans(
      Variates variates, Lattice lattice, double[] field, double[] force) {
    double[] row = variates.at(List.of(field), List.of(force))[0];
    Response response = Response.of(variates, lattice);
    double[][] w =
        IntStream.range(0, response.frequencies())
            .mapToObj(p -> Checks.gaussians(2 * variates.heads(), Rng.of(1, "w", p)))
            .toArray(double[][]::new);
    return DoubleStream.concat(
            Arrays.stream(row, 0, variates.count()), Arrays.stream(response.corrections(row, w)))
        .toArray();
  }

  private static void assertExactDivergence(Variates variates, StoredEnsemble fields) {
    Lattice lattice = fields.theory().lattice();
    double[] field = fields.field(0);
    double[] none = new double[field.length];
    double[] claimed = zeroMeans(variates, lattice, field, none);
    double[] dense = new double[claimed.length];
    double[] sizes = new double[claimed.length];
    for (int site = 0; site < field.length; site++) {
      double[] push = none.clone();
      push[site] = 1000;
      for (int way : new int[] {1, -1}) {
        double[] moved = field.clone();
        moved[site] += way * STEP;
        double[] component = zeroMeans(variates, lattice, moved, push);
        Sums.addScaled(-1, zeroMeans(variates, lattice, moved, none), component);
        Sums.addScaled(way / (2 * STEP * 1000), component, dense);
        Arrays.setAll(sizes, k -> sizes[k] + Math.abs(component[k]) / 1000);
      }
    }
    assertThat(Sums.dot(claimed, claimed)).isGreaterThan(1);
    IntStream.range(0, dense.length)
        .forEach(
            k ->
                assertThat(claimed[k])
                    .as("variate %d", k)
                    .isCloseTo(dense[k], within(5e-4 * (1 + sizes[k] + Math.abs(dense[k])))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "7", "5x6", "1x4", "2x2", "4x1", "3x2x4", "2x1x3x3"})
  void eachDivergenceIsThatOfItsField(String extents) {
    StoredEnsemble fields = fields(extents);
    Parameters parameters = new Parameters(false);
    Variates learned = SiteVariates.learned(fields, SHAPE, parameters);
    parameters.load(weights(parameters));

    assertExactDivergence(SiteVariates.fixed(fields), fields);
    assertExactDivergence(learned, fields);
  }

  @ParameterizedTest
  @ValueSource(strings = {"4x5", "2x3x2"})
  void theGradientOfTheLossIsThatOfFiniteDifferences(String extents) {
    StoredEnsemble fields = fields(extents);
    int[] batch = IntStream.range(0, fields.size()).toArray();
    Parameters parameters = new Parameters(true);
    Variates variates = SiteVariates.learned(fields, SHAPE, parameters);
    float[] weights = weights(parameters);
    parameters.load(weights);
    double[][] rows = variates.at(fields, batch);
    int contact = Response.of(variates, fields.theory().lattice()).contact(0);
    double[][] slopes =
        IntStream.range(0, rows.length)
            .mapToObj(
                i ->
                    Arrays.copyOf(
                        Checks.gaussians(contact, Rng.of(1, "slopes", i)), rows[0].length))
            .toArray(double[][]::new);
    variates.backward(slopes);
    float[] gradient = new float[weights.length];
    parameters.takeGradient(gradient);

    // The means of the first layer are measured, and have no gradient.
    for (Parameters.Tensor tensor :
        parameters.tensors().stream().filter(each -> each.initialSpread() > 0).toList()) {
      double[] own =
          Sums.widened(
              Arrays.copyOfRange(gradient, tensor.offset(), tensor.offset() + tensor.size()));
      double norm = Math.sqrt(Sums.dot(own, own));
      double[] direction = Checks.gaussians(own.length, Rng.of(1, tensor.name(), 0));
      double slope = 0;
      for (int way : new int[] {1, -1}) {
        float[] moved = weights.clone();
        IntStream.range(0, own.length)
            .forEach(i -> moved[tensor.offset() + i] += (float) (way * 2e-3 * direction[i]));
        parameters.load(moved);
        double[][] there = variates.at(fields, batch);
        slope +=
            way
                / 4e-3
                * IntStream.range(0, there.length)
                    .mapToDouble(i -> Sums.dot(slopes[i], there[i]))
                    .sum();
      }
      assertThat(norm).as(tensor.name()).isPositive();
      assertThat(Sums.dot(own, direction)).as(tensor.name()).isCloseTo(slope, within(0.005 * norm));
    }
  }
}
