package org.latdiff.variates.internal.spins;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.latdiff.Checks.assertAgrees;

import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.Checks;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Improvement;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.ensemble.internal.Provenance;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.TheoryFiles;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theories.internal.on.RingSolution;
import org.latdiff.theory.On;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.spins.Spins;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.HeadShape;
import org.latdiff.variates.internal.Response;
import org.latdiff.variates.internal.Variates;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.HeadTraining;
import org.latdiff.variates.internal.bases.TrainedHeads;

class SpinVariatesTest {
  private static final HeadShape SHAPE = new HeadShape(3, 1, 1.3, 2.5);
  private static final double STEP = 0.01;
  private static final double PUSH = 1000;

  /**
   * Disordered fields, which only set the scales. The action has a source, or else is never asked
   * for.
   */
  private static StoredEnsemble fields(String kind, int components, String extents) {
    Theory theory =
        TheoryFiles.parse(
            kind.equals("angle")
                ? "field = 'angle'\naction = 'cos(phi)'"
                : "field = '"
                    + kind
                    + "'\ncomponents = "
                    + components
                    + "\naction = 'dot(phi, phi) + (phi)[0]'",
            Lattice.parse(extents));
    return new StoredEnsemble(
        theory, 4, new Provenance(new Provenance.Imported(1, ""), 0, List.of(4), List.of())) {
      @Override
      public float[] storedField(int index) {
        return Spaces.of(theory).stored(Spaces.of(theory).hot(Rng.of(1, "field", index)));
      }
    };
  }

  private static HeadShape shapeFor(StoredEnsemble fields) {
    return fields.description().space().isCompact() ? new HeadShape(3, 1, 1, 2.5) : SHAPE;
  }

  /**
   * All that has mean zero: the single numbers, and the corrections of the correlator under random
   * weights.
   */
  private static double[] zeroMeans(Response response, double[] row) {
    double[][] w =
        IntStream.range(0, response.frequencies())
            .mapToObj(p -> Checks.gaussians(2 * response.heads(), Rng.of(1, "w", p)))
            .toArray(double[][]::new);
    return DoubleStream.concat(
            Arrays.stream(row, 0, response.offset()), Arrays.stream(response.corrections(row, w)))
        .toArray();
  }

  /**
   * A variate is ∇·f + f·F. So it gives its divergence at F = 0, and a component of f from each
   * unit force. On a sphere the divergence is the sum of the slopes of the ambient components.
   */
  @ParameterizedTest
  @CsvSource({
    "unit-vector, 3, 3x4", "unit-vector, 2, 2x3x2", "unit-vector, 4, 5", "unit-vector, 3, 1",
    "vector, 2, 4x3", "vector, 1, 1x4", "vector, 3, 2x1", "angle, 2, 3x4"
  })
  void eachDivergenceIsThatOfItsField(String kind, int components, String extents) {
    StoredEnsemble fields = fields(kind, components, extents);
    FieldSpace space = fields.description().space();
    Parameters parameters = new Parameters(false);
    Variates variates = SpinVariates.learned(fields, shapeFor(fields), parameters);
    parameters.load(parameters.initialValues(Rng.of(1, "weights", 0)));
    Response response = Response.of(variates, space.lattice());
    double[] field = fields.field(0);
    double[] none = new double[field.length];
    double[] claimed = zeroMeans(response, variates.at(List.of(field), List.of(none))[0]);
    double[] dense = new double[claimed.length];
    double[] sizes = new double[claimed.length];
    for (int i = 0; i < field.length; i++) {
      for (int way : new int[] {1, -1}) {
        double[] moved = field.clone();
        double[] push = none.clone();
        push[i] = PUSH;
        space.step(way * STEP / PUSH, push, moved);
        if (space instanceof VectorSites.Unit spheres) {
          spheres.project(moved, push);
        }
        double[][] rows = variates.at(List.of(moved, moved), List.of(push, none));
        double[] component = zeroMeans(response, rows[0]);
        Sums.addScaled(-1, zeroMeans(response, rows[1]), component);
        Sums.addScaled(way / (2 * STEP * PUSH), component, dense);
        Arrays.setAll(sizes, k -> sizes[k] + Math.abs(component[k]) / PUSH);
      }
    }
    assertThat(Sums.dot(claimed, claimed)).isGreaterThan(1);
    for (int k = 0; k < dense.length; k++) {
      assertThat(claimed[k])
          .as("variate %d", k)
          .isCloseTo(dense[k], within(5e-4 * (1 + sizes[k] + Math.abs(dense[k]))));
    }
  }

  @ParameterizedTest
  @CsvSource({"unit-vector, 3, 4x5", "vector, 2, 3x4", "angle, 2, 7"})
  void theGradientOfALossIsThatOfFiniteDifferences(String kind, int components, String extents) {
    StoredEnsemble fields = fields(kind, components, extents);
    int[] batch = IntStream.range(0, fields.size()).toArray();
    Parameters parameters = new Parameters(true);
    Variates variates = SpinVariates.learned(fields, shapeFor(fields), parameters);
    assertThat(Bases.layout(fields.theory(), shapeFor(fields)).tensors())
        .isEqualTo(parameters.tensors());
    float[] weights = parameters.initialValues(Rng.of(1, "weights", 0));
    parameters.load(weights);
    Response response = Response.of(variates, fields.theory().lattice());
    double[] slopes =
        Arrays.copyOf(
            Checks.gaussians(response.contact(0), Rng.of(1, "slopes", 0)), response.width());
    variates.at(fields, batch);
    variates.backward(Collections.nCopies(batch.length, slopes).toArray(double[][]::new));
    float[] gradient = new float[weights.length];
    parameters.takeGradient(gradient);
    for (Parameters.Tensor tensor : parameters.tensors()) {
      double[] own =
          Sums.widened(
              Arrays.copyOfRange(gradient, tensor.offset(), tensor.offset() + tensor.size()));
      double norm = Math.sqrt(Sums.dot(own, own));
      double slope = 0;
      for (int way : new int[] {1, -1}) {
        float[] moved = weights.clone();
        IntStream.range(0, own.length)
            .forEach(i -> moved[tensor.offset() + i] += (float) (way * STEP * own[i] / norm));
        parameters.load(moved);
        slope +=
            way
                / (2 * STEP)
                * Arrays.stream(variates.at(fields, batch))
                    .mapToDouble(row -> Sums.dot(row, slopes))
                    .sum();
      }
      assertThat(slope).as(tensor.name()).isPositive().isCloseTo(norm, within(0.02 * norm));
    }
  }

  private static StoredEnsemble chains(Theory theory, int size) {
    return StoredEnsemble.of(Hmc.of(theory).threads(1).generate(size, 2));
  }

  private static void assertSolves(
      Summary summary, RingSolution ring, double leastGain, double largestError) {
    assertThat(summary.warnings()).filteredOn(Warning::isDoubt).isEmpty();
    assertAgrees("link", summary.estimate("link"), ring.correlator(1), largestError);
    assertAgrees(
        "chi", summary.estimate("susceptibility"), ring.susceptibility(), 12 * largestError);
    for (int t = 2; t <= 6; t++) {
      assertAgrees(
          "C(" + t + ")",
          summary.entries().get("spin(" + t + ")"),
          ring.correlator(t),
          largestError);
      assertThat(summary.gains().get("spin(" + t + ")")).isGreaterThan(leastGain);
    }
  }

  @Test
  void theFixedVariatesKeepToTheRingAsVectorsAndAsAngles() {
    Lattice lattice = Lattice.of(12);
    for (Theory theory :
        List.of(
            On.of(3, lattice, 1.5),
            TheoryFiles.parse("field = 'angle'\naction = '-1.5*cos(phi[1] - phi)'", lattice))) {
      StoredEnsemble fields = chains(theory, 4096);
      VectorSites space = new VectorSites.Unit(lattice, Spins.components(Spaces.of(theory)));
      assertSolves(
          Improvement.of(fields, Bases.fixed(fields), 1),
          RingSolution.of(space, 1.5).orElseThrow(),
          2,
          0.003);
    }
  }

  /**
   * Each component of this free field has the propagator 1 / (m² + 4 sin² p/2), and the mean 1 or
   * 0.
   */
  @Test
  void theFixedVariatesKeepToFreeVectorsWithASource() {
    String action = "d = phi[1] - phi; (dot(d, d) + dot(phi, phi))/2 - (phi)[0]";
    StoredEnsemble fields =
        chains(
            TheoryFiles.parse(
                "field = 'vector'\ncomponents = 2\naction = '" + action + "'", Lattice.of(8)),
            4096);
    Summary summary = Improvement.of(fields, Bases.fixed(fields), 1);
    assertAgrees("chi", summary.estimate("susceptibility"), 2, 0.005);
    double atTwo =
        IntStream.range(0, 8)
            .mapToDouble(k -> Math.cos(Math.PI * k / 2) / (3 - 2 * Math.cos(Math.PI * k / 4)) / 4)
            .sum();
    assertAgrees("C(2)", summary.entries().get("phi(2)"), atTwo, 0.001);
  }

  @Test
  @Tag("slow")
  void trainedHeadsKeepToTheRingAndGainMore() {
    On theory = On.of(3, Lattice.of(12), 1.5);
    StoredEnsemble fields = chains(theory, 8192);
    TrainedHeads heads =
        new HeadTraining(fields, Settings.NONE.with(TrainingSettings.UPDATES, 400), 1, 1)
            .run(null, Progress.SILENT, Duration.ofDays(1), state -> {});
    Summary learned = Improvement.of(fields, Bases.learned(fields, heads), 1);
    double fixed = Improvement.of(fields, Bases.fixed(fields), 1).gains().get("spin(4)");
    assertSolves(
        learned, RingSolution.of((VectorSites) Spaces.of(theory), 1.5).orElseThrow(), 2, 0.002);
    assertThat(learned.gains().get("spin(4)")).isGreaterThan(1.2 * fixed);
  }
}
