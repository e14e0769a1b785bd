package org.latdiff.theory.internal.external;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealVector;
import org.hipparchus.linear.SingularValueDecomposition;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.space.internal.SteinOperator;
import org.latdiff.space.internal.VectorField;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.gauge.WilsonAction;
import org.latdiff.util.internal.Sums;

/**
 * Simple vector fields V on some fields. Whatever the action, its force F obeys the Schwinger–Dyson
 * identities ⟨V·F⟩ = −⟨∇·V⟩. So these test forces that came from elsewhere, and give a rough force
 * where none came.
 */
public final class TrialForces {
  private final FieldSpace space;
  private final List<VectorField> trials = new ArrayList<>();

  /** For the fields of a theory. */
  public TrialForces(Theory theory) {
    this.space = Spaces.of(theory);
    if (space instanceof GaugeLinks links) {
      trials.add(VectorField.writtenBy(new WilsonAction(links, 1)::force, space));
      return;
    }
    if (space instanceof VectorSites vectors) {
      addTrials(vectors);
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

  /** On spheres, each is the part of an ambient field that lies along them. */
  private void addTrials(VectorSites vectors) {
    int n = vectors.components();
    List<VectorField> ambient = new ArrayList<>(List.of(field -> vectors.cold()));
    if (!space.isCompact()) {
      ambient.add(double[]::clone);
      ambient.add(
          field ->
              IntStream.range(0, field.length)
                  .mapToDouble(i -> field[i] * vectors.dot(field, i - i % n, field, i - i % n))
                  .toArray());
    }
    if (space.lattice().volume() > 1) {
      ambient.add(field -> bonds(field, x -> x));
    }
    ambient.forEach(trial -> trials.add(field -> vectors.tangent(field, trial.at(field))));
  }

  private double[] bonds(double[] field, DoubleUnaryOperator f) {
    Lattice lattice = space.lattice();
    int n = field.length / lattice.volume();
    double[] pull = new double[field.length];
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      for (int i = 0; i < field.length; i++) {
        int ahead = n * lattice.forward(i / n, axis) + i % n;
        double along = f.applyAsDouble(field[ahead] - field[i]);
        pull[i] += along;
        pull[ahead] -= along;
      }
    }
    return pull;
  }

  /** Their variates on some fields of an ensemble, with these forces. */
  public SteinOperator on(int count, IntFunction<double[]> fields, IntFunction<double[]> forces) {
    return SteinOperator.apply(trials, space, count, fields, forces, "trial forces");
  }

  /**
   * A local measure of disorder, which stands in for the action in telling whether a chain has
   * settled.
   */
  public double roughness(double[] field) {
    double[] pull = trials.get(trials.size() - 1).at(field);
    return Sums.dot(pull, pull);
  }

  /**
   * The sum of them that obeys all the identities on some fields, and so lies nearest to the true
   * force.
   */
  public VectorField fittedTo(int count, IntFunction<double[]> fields) {
    SteinOperator sums = on(count, fields, n -> new double[space.tangentSize()]);
    RealVector divergences =
        new ArrayRealVector(
            Arrays.stream(sums.divergences())
                .mapToDouble(series -> -Arrays.stream(series).reduce(0, Double::sum))
                .toArray());
    RealVector shares =
        new SingularValueDecomposition(new Array2DRowRealMatrix(sums.gram()))
            .getSolver()
            .solve(divergences);
    return field -> {
      double[] force = new double[space.tangentSize()];
      IntStream.range(0, trials.size())
          .forEach(k -> Sums.addScaled(shares.getEntry(k), trials.get(k).at(field), force));
      return force;
    };
  }
}
