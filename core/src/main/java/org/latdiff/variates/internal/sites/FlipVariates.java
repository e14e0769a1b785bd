package org.latdiff.variates.internal.sites;

import java.util.Arrays;
import java.util.stream.LongStream;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Sums;

/**
 * Variates from a sign flip that is weakly broken. No vector field can cancel the jumps of a field
 * between its two signs. But of φ and −φ together, the second has the share p = 1 / (1 + exp(S(−φ)
 * − S(φ))), and p g has mean zero for any odd g.
 */
record FlipVariates(Theory theory, int count) {
  /** With a lower mean of p, a few rare fields would have to balance all the others. */
  private static final double LEAST_SHARE = 0.1;

  private static final int TRIAL_FIELDS = 64;

  /** None if the flip holds, or is badly broken. */
  static FlipVariates of(StoredEnsemble fields) {
    FlipVariates all = new FlipVariates(fields.theory(), 3);
    int trials = Math.min(fields.size(), TRIAL_FIELDS);
    boolean suits =
        fields.description().hasAction()
            && !fields.theory().symmetries().contains(Symmetry.SIGN_FLIP)
            && LongStream.range(0, trials)
                    .mapToDouble(n -> all.share(fields.field((int) (n * fields.size() / trials))))
                    .sum()
                > LEAST_SHARE * trials;
    return suits ? all : new FlipVariates(fields.theory(), 0);
  }

  private double share(double[] field) {
    double[] image = new double[field.length];
    Sums.scale(-1, field, image);
    return 1 / (1 + StrictMath.exp(theory.action(image) - theory.action(field)));
  }

  /** Writes the first entries of a row, for g = M, its sign, and the mean of φ³. */
  void write(double[] field, double[] row) {
    if (count > 0) {
      double p = share(field);
      row[0] = p * Sums.mean(field);
      row[1] = p * Math.signum(Sums.mean(field));
      row[2] = p * Arrays.stream(field).map(value -> value * value * value).sum() / field.length;
    }
  }
}
