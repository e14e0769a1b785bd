package org.latdiff.theory.internal.external;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Simple vector fields V on some fields. Whatever the action, its force F obeys the Schwinger–Dyson
 * identities ⟨V·F⟩ = −⟨∇·V⟩. So these test forces that came from elsewhere, and give a rough force
 * where none came.
 */
public final class TrialForces {
  private static final double STEP = 1e-4;

  private final FieldSpace space;
  private final List<UnaryOperator<double[]>> trials = new ArrayList<>();

  /** For the fields of a theory. */
  public TrialForces(Theory theory) {
    this.space = Spaces.of(theory);
    if (space instanceof GaugeLinks links) {
      trials.add(
          field -> {
            double[] force = new double[space.tangentSize()];
            new WilsonAction(links, 1).force(field, force);
            return force;
          });
      return;
    }
    List<DoubleUnaryOperator> onSite =
        space.isCompact()
            ? List.of(StrictMath::sin, StrictMath::cos, x -> StrictMath.sin(2 * x))
            : List.of(x -> x, x -> 1, x -> x * x * x);
    onSite.forEach(f -> trials.add(field -> Arrays.stream(field).map(f).toArray()));
    if (space.lattice().volume() > 1) {
      trials.add(field -> bonds(field, space.isCompact() ? StrictMath::sin : x -> x));
    }
  }

  private double[] bonds(double[] field, DoubleUnaryOperator f) {
    Lattice lattice = space.lattice();
    double[] pull = new double[field.length];
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int site = 0; site < field.length; site++) {
        double along = f.applyAsDouble(field[lattice.forward(site, axis)] - field[site]);
        pull[site] += along;
        pull[lattice.forward(site, axis)] -= along;
      }
    }
    return pull;
  }

  /** Their number. */
  public int count() {
    return trials.size();
  }

  /** One of them at a field. */
  public double[] at(int trial, double[] field) {
    return trials.get(trial).apply(field);
  }

  /** Its divergence there, without bias, from the probe of this number. */
  public double divergence(int trial, double[] field, int number) {
    double[] probe = new double[space.tangentSize()];
    Rng.of(0, "trial forces", number).signs(probe);
    double[] moved = field.clone();
    space.step(STEP, probe, moved);
    double above = Sums.dot(probe, at(trial, moved));
    space.step(-2 * STEP, probe, moved);
    return (above - Sums.dot(probe, at(trial, moved))) / (2 * STEP);
  }

  /**
   * A local measure of disorder, which stands in for the action in telling whether a chain has
   * settled.
   */
  public double roughness(double[] field) {
    double[] pull = at(count() - 1, field);
    return Sums.dot(pull, pull);
  }

  /**
   * The sum of them that obeys all the identities on some fields, and so lies nearest to the true
   * force.
   */
  public UnaryOperator<double[]> fittedTo(int size, IntFunction<double[]> fields) {
    RealMatrix gram = new Array2DRowRealMatrix(count(), count());
    RealVector divergences = new ArrayRealVector(count());
    for (int n = 0; n < size; n++) {
      double[] field = fields.apply(n);
      List<double[]> each = trials.stream().map(trial -> trial.apply(field)).toList();
      for (int k = 0; k < count(); k++) {
        divergences.addToEntry(k, -divergence(k, field, n));
        for (int l = 0; l < count(); l++) {
          gram.addToEntry(k, l, Sums.dot(each.get(k), each.get(l)));
        }
      }
    }
    RealVector shares = new SingularValueDecomposition(gram).getSolver().solve(divergences);
    return field -> {
      double[] force = new double[space.tangentSize()];
      IntStream.range(0, count())
          .forEach(k -> Sums.addScaled(shares.getEntry(k), at(k, field), force));
      return force;
    };
  }
}
