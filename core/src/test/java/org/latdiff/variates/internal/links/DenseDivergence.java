package org.latdiff.variates.internal.links;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.kernel.internal.Kernel;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.UnitaryLinks;
import org.latdiff.util.internal.Rng;
import org.latdiff.variates.internal.Variates;

/**
 * A variate is linear in the force: with none it is ∇·f, and a unit force adds one component of f.
 * So finite differences of those components give the divergence independently.
 */
final class DenseDivergence {
  private static final double STEP = 0.02;

  private DenseDivergence() {}

  /** Of a gauge group by its name, or of angles on sites. */
  static FieldSpace space(String kind, String extents) {
    Lattice lattice = Lattice.parse(extents);
    return switch (kind) {
      case "sites" -> new Torus.Sites(lattice);
      case "U1" -> new Torus.Links(lattice);
      default -> new UnitaryLinks(GaugeGroup.valueOf(kind), lattice);
    };
  }

  /** Far enough from order that no product commutes, and near enough that every loop counts. */
  static double[] rough(FieldSpace space, int seed) {
    double[] field = space.cold();
    space.step(0.6, gaussian(space, seed), field);
    return field;
  }

  static double[] gaussian(FieldSpace space, int seed) {
    double[] tangent = new double[space.tangentSize()];
    Rng.of(seed, "tangent", 0).gaussians(tangent);
    return tangent;
  }

  static void check(FieldSpace space, Variates variates) {
    double[] field = rough(space, 1);
    double[] dense = new double[variates.count()];
    double[] scale = new double[variates.count()];
    for (int first = 0; first < space.tangentSize(); first += Kernel.LANES / 4) {
      List<double[]> fields = new ArrayList<>();
      List<double[]> forces = new ArrayList<>();
      for (int i = first; i < Math.min(space.tangentSize(), first + Kernel.LANES / 4); i++) {
        for (int corner = 0; corner < 4; corner++) {
          double[] moved = field.clone();
          space.step(corner < 2 ? STEP : -STEP, along(space, i, 1), moved);
          fields.add(moved);
          // A strong force lifts f above the rounding of ∇·f.
          forces.add(along(space, i, corner % 2 == 0 ? 1e3 : -1e3));
        }
      }
      double[][] c = variates.at(fields, forces);
      for (int n = 0; n < c.length; n += 4) {
        for (int k = 0; k < dense.length; k++) {
          double slope = (c[n][k] - c[n + 1][k] - c[n + 2][k] + c[n + 3][k]) / (4e3 * STEP);
          dense[k] += slope;
          scale[k] += Math.abs(slope);
        }
      }
    }
    double[] exact = variates.at(List.of(field), List.of(along(space, 0, 0)))[0];
    for (int k = 0; k < dense.length; k++) {
      assertThat(scale[k]).as("the size of variate %d", k).isGreaterThan(1e-4);
      assertThat(exact[k]).as("variate %d", k).isCloseTo(dense[k], within(3e-3 * scale[k]));
    }
  }

  private static double[] along(FieldSpace space, int direction, double length) {
    double[] tangent = new double[space.tangentSize()];
    tangent[direction] = length;
    return tangent;
  }
}
