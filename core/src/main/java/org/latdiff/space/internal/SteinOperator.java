package org.latdiff.space.internal;

import java.util.List;
import java.util.function.IntFunction;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The variates c = ∇·V + V·F of some vector fields V, on a sample of fields. By parts, each has
 * mean zero if F is the force of the fields' true action: these are the Schwinger–Dyson identities.
 *
 * @param products V·F, for each vector field and then each field
 * @param divergences ∇·V in the same order, from one probe, whose noise joins the error
 * @param gram V·V′, summed over the fields
 */
@SuppressWarnings("ArrayRecordComponent")
public record SteinOperator(double[][] products, double[][] divergences, double[][] gram) {
  /** On the fields of these numbers. The purpose names the probes' random streams. */
  public static SteinOperator apply(
      List<VectorField> trials,
      FieldSpace space,
      int count,
      IntFunction<double[]> fields,
      IntFunction<double[]> forces,
      String purpose) {
    int size = trials.size();
    SteinOperator sums =
        new SteinOperator(new double[size][count], new double[size][count], new double[size][size]);
    double[] probe = new double[space.tangentSize()];
    for (int n = 0; n < count; n++) {
      double[] field = fields.apply(n);
      double[] force = forces.apply(n);
      Rng.of(0, purpose, n).signs(probe);
      List<double[]> values = trials.stream().map(trial -> trial.at(field)).toList();
      for (int k = 0; k < size; k++) {
        sums.products[k][n] = Sums.dot(values.get(k), force);
        sums.divergences[k][n] = trials.get(k).divergence(space, field, probe);
        for (int l = 0; l < size; l++) {
          sums.gram[k][l] += Sums.dot(values.get(k), values.get(l));
        }
      }
    }
    return sums;
  }

  /** One of the variates, on each field. */
  public double[] variate(int trial) {
    double[] series = products[trial].clone();
    Sums.addScaled(1, divergences[trial], series);
    return series;
  }
}
