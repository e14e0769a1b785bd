package org.latdiff.variates.internal.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.lattice.Lattice;
import org.latdiff.mcmc.Hmc;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.RealSites;
import org.latdiff.space.internal.Transformation;
import org.latdiff.space.internal.VectorField;
import org.latdiff.theory.Geometry;
import org.latdiff.theory.Observable;
import org.latdiff.theory.SuN;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.variates.internal.Variates;

class CompactVariatesTest {
  @ParameterizedTest
  @CsvSource({
    "U1, 5x4",
    "U1, 2x3",
    "U1, 3x1x2",
    "U1, 2x2x2x2",
    "SU2, 5x4",
    "SU2, 1x1",
    "SU2, 3x2x1",
    "SU2, 3x4x3",
    "SU2, 2x1x2x3",
    "SU3, 4x3",
    "SU3, 1x2",
    "SU3, 2x3x2",
    "SU3, 2x2x1x2",
    "sites, 1",
    "sites, 2",
    "sites, 11",
    "sites, 5x4",
    "sites, 3x1x2",
    "sites, 2x3x2x2x2"
  })
  void eachDivergenceIsThatOfItsField(String kind, String extents) {
    FieldSpace space = DenseDivergence.space(kind, extents);
    DenseDivergence.check(space, CompactVariates.fixed(space).orElseThrow());
  }

  @ParameterizedTest
  @CsvSource({"1, 4x3, 1.5", "2, 3x2x3, 3", "3, 3x3, 5"})
  void meansVanishOnAChainButNotAtAnotherCoupling(int colours, String extents, double beta) {
    Lattice lattice = Lattice.parse(extents);
    Theory theory = colours == 1 ? U1.of(lattice, beta) : SuN.of(colours, lattice, beta);
    Ensemble chain = Hmc.of(theory).threads(1).generate(1024, 1);
    assertThat(largestPull(chain, 1)).isLessThan(4);
    assertThat(largestPull(chain, 1.2)).isGreaterThan(6);
  }

  @Test
  void meansVanishForAnglesOfOnesOwnAction() {
    Ensemble chain = Hmc.of(new Spins(Lattice.of(5, 4))).threads(1).generate(2048, 1);
    assertThat(largestPull(chain, 1)).isLessThan(4);
    assertThat(largestPull(chain, 1.2)).isGreaterThan(6);
  }

  /** S = −0.8 Σ cos(θ − θ′) − 0.3 Σ cos θ. */
  private record Spins(Lattice lattice) implements Theory {
    @Override
    public double action(double[] theta) {
      double sum = 0;
      for (int x = 0; x < theta.length; x++) {
        sum -= 0.3 * StrictMath.cos(theta[x]);
        for (int axis = 0; axis < lattice.dimension(); axis++) {
          sum -= 0.8 * StrictMath.cos(theta[x] - theta[lattice.forward(x, axis)]);
        }
      }
      return sum;
    }

    @Override
    public void force(double[] theta, double[] out) {
      for (int x = 0; x < theta.length; x++) {
        out[x] = -0.3 * StrictMath.sin(theta[x]);
        for (int axis = 0; axis < lattice.dimension(); axis++) {
          out[x] -= 0.8 * StrictMath.sin(theta[x] - theta[lattice.forward(x, axis)]);
          out[x] -= 0.8 * StrictMath.sin(theta[x] - theta[lattice.backward(x, axis)]);
        }
      }
    }

    @Override
    public String name() {
      return "spins";
    }

    @Override
    public Map<String, Double> couplings() {
      return Map.of();
    }

    @Override
    public Geometry geometry() {
      return Geometry.ANGLE_SITES;
    }

    @Override
    public Set<Symmetry> symmetries() {
      return Set.of();
    }

    @Override
    public List<Observable> observables() {
      return List.of(Observable.ACTION_DENSITY);
    }

    @Override
    public Theory with(Lattice other, Map<String, Double> couplings) {
      return new Spins(other);
    }
  }

  /** In errors, which come from the means of whole batches. */
  private static double largestPull(Ensemble chain, double factorOnForce) {
    FieldSpace space = Spaces.of(chain.theory());
    Variates variates = CompactVariates.fixed(space).orElseThrow();
    VectorField force = VectorField.writtenBy(chain.theory()::force, space);
    int batches = chain.size() / Kernel.LANES;
    double[][] sums = new double[variates.count()][batches];
    for (int batch = 0; batch < batches; batch++) {
      int first = batch * Kernel.LANES;
      List<double[]> fields =
          IntStream.range(first, first + Kernel.LANES).mapToObj(chain::field).toList();
      List<double[]> forces = fields.stream().map(force::at).toList();
      forces.forEach(own -> Sums.scale(factorOnForce, own, own));
      for (double[] row : variates.at(fields, forces)) {
        for (int k = 0; k < row.length; k++) {
          sums[k][batch] += row[k];
        }
      }
    }
    double largest = 0;
    for (double[] series : sums) {
      double mean = Sums.mean(series);
      double variance = Sums.dot(series, series) / batches - mean * mean;
      largest = Math.max(largest, Math.abs(mean) / Math.sqrt(variance / (batches - 1)));
    }
    return largest;
  }

  @Test
  void aRowDependsOnItsOwnFieldAlone() {
    FieldSpace space = DenseDivergence.space("SU2", "3x4");
    Variates variates = CompactVariates.fixed(space).orElseThrow();
    List<double[]> fields = new ArrayList<>();
    List<double[]> forces = new ArrayList<>();
    for (int seed = 0; seed < Kernel.LANES; seed++) {
      fields.add(DenseDivergence.rough(space, seed));
      forces.add(DenseDivergence.gaussian(space, 100 + seed));
    }
    double[] inCompany = variates.at(fields, forces)[20];
    assertThat(variates.at(fields.subList(20, 21), forces.subList(20, 21)))
        .isDeepEqualTo(new double[][] {inCompany});
  }

  /** A field that repeats a small one has that one's variates, times the number of copies. */
  @Test
  void aLatticeMayOutgrowTheWindow() {
    FieldSpace small = DenseDivergence.space("U1", "8x9");
    FieldSpace large = DenseDivergence.space("U1", "80x72");
    double[] field = DenseDivergence.rough(small, 1);
    double[] force = DenseDivergence.gaussian(small, 2);
    double[] once =
        CompactVariates.fixed(small).orElseThrow().at(List.of(field), List.of(force))[0];
    double[] all =
        CompactVariates.fixed(large)
            .orElseThrow()
            .at(List.of(tiled(field)), List.of(tiled(force)))[0];
    Sums.scale(1 / 80.0, all, all);
    assertThat(all).containsExactly(once, within(2e-3));
  }

  private static double[] tiled(double[] tile) {
    double[] values = new double[2 * 80 * 72];
    Arrays.setAll(values, i -> tile[i / 72 / 80 * 72 + i / 72 % 8 * 9 + i % 9]);
    return values;
  }

  @Test
  void loopsAreGaugeInvariant() {
    FieldSpace space = DenseDivergence.space("SU3", "3x2x3");
    Transformation gauge = space.gaugeTransformation(Rng.of(1, "gauge", 0)).orElseThrow();
    double[] field = DenseDivergence.rough(space, 1);
    double[] none = new double[space.tangentSize()];
    double[][] rows =
        CompactVariates.fixed(space)
            .orElseThrow()
            .at(List.of(field, gauge.onField().apply(field)), List.of(none, none));
    assertThat(rows[1]).containsExactly(rows[0], within(1e-2));
  }

  @Test
  void someSpacesHaveNone() {
    assertThat(CompactVariates.fixed(new RealSites(Lattice.of(4, 4)))).isEmpty();
    assertThat(CompactVariates.fixed(DenseDivergence.space("U1", "6"))).isEmpty();
    assertThat(CompactVariates.fixed(DenseDivergence.space("U1", "1x1"))).isEmpty();
  }
}
