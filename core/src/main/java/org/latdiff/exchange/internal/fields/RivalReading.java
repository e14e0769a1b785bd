package org.latdiff.exchange.internal.fields;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorField;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Holds the chosen reading of a shape against another. Each makes the action a density of the same
 * numbers, and the true density has the least mean of ½ F² + ∇·F, with F its force: that is the
 * loss of score matching, which needs no Z. The two losses are compared element by element, so that
 * most of their noise cancels.
 */
final class RivalReading {
  /** How often a reading that is no better is taken to be. */
  private static final double FALSE_ALARM = 2e-4;

  private static final int MOST_VALUES = 1 << 15;

  /** Larger fields would take long, and under a wrong shape fail the Schwinger–Dyson identities. */
  private static final int LARGEST_FIELD = 1 << 16;

  private static final int FEWEST_STEPS = 16;

  private final ForeignFields chosen;
  private final ForeignFields rival;

  /** The elements compared lie in the first steps of both readings. */
  private final int chosenSteps;

  /** The sum of the chosen reading's loss less the rival's, at each of the rival's steps. */
  private final double[] gains;

  private RivalReading(ForeignFields chosen, ForeignFields rival) {
    this.chosen = chosen;
    this.rival = rival;
    this.chosenSteps = steps(chosen);
    boolean sameSteps = chosen.layout().configurationAxis() == rival.layout().configurationAxis();
    this.gains = new double[sameSteps ? Math.min(chosenSteps, steps(rival)) : steps(rival)];
  }

  private static int steps(ForeignFields fields) {
    return Math.min(
        fields.length(),
        Math.max(FEWEST_STEPS, MOST_VALUES / fields.chains() / fields.theory().fieldSize()));
  }

  /** The loss that the rival saves for each value, if that is more than chance. */
  static OptionalDouble gain(ForeignFields chosen, ForeignFields rival) {
    FieldSpace space = Spaces.of(chosen.theory());
    if (space.tangentSize() != space.size()
        || space.size() > LARGEST_FIELD
        || rival.length() < FEWEST_STEPS / 2) {
      return OptionalDouble.empty();
    }
    RivalReading trial = new RivalReading(chosen, rival);
    long values = trial.add(chosen, trial.chosenSteps, 1);
    trial.add(rival, trial.gains.length, -1);
    Estimate gain = GammaMethod.analyse(List.of(trial.gains)).estimate();
    double freedom = Math.max(2, trial.gains.length / (2 * gain.tauInt().orElse(0.5)) - 1);
    double perValue = gain.value() * trial.gains.length / (double) values;
    return perValue > 1e-6
            && gain.value()
                > gain.error()
                    * new TDistribution(freedom).inverseCumulativeProbability(1 - FALSE_ALARM)
        ? OptionalDouble.of(perValue)
        : OptionalDouble.empty();
  }

  private long add(ForeignFields fields, int steps, double sign) {
    // A convention may rescale the field by a factor that depends on the dimension.
    double weight = sign * fields.factor() * fields.factor();
    long[] values = {0};
    Lattice lattice = fields.theory().lattice();
    int[] odd =
        IntStream.range(0, lattice.volume())
            .filter(
                site ->
                    IntStream.range(0, lattice.dimension())
                                .map(axis -> lattice.coordinate(site, axis))
                                .sum()
                            % 2
                        == 1)
            .toArray();
    for (int n = 0; n < steps * fields.chains(); n++) {
      int index = n / steps * fields.length() + n % steps;
      double[] losses = losses(fields.theory(), Sums.widened(fields.field(index)), index, odd);
      fields.visit(
          index,
          (array, position, element) -> {
            int step = rival.step(array, position);
            if (step < gains.length && chosen.step(array, position) < chosenSteps) {
              gains[step] += weight * losses[element];
              values[0]++;
            }
            return true;
          });
    }
    return values[0];
  }

  /**
   * Random signs estimate each term of ∇·F without bias. The same signs flipped on the odd sites
   * cancel the noise that nearest neighbours add.
   */
  private static double[] losses(Theory theory, double[] field, int index, int[] odd) {
    FieldSpace space = Spaces.of(theory);
    VectorField force = VectorField.writtenBy(theory::force, space);
    double[] losses = Arrays.stream(force.at(field)).map(f -> f * f / 2).toArray();
    double[] probe = new double[field.length];
    Rng.of(0, "rival reading", index).signs(probe);
    for (int half = 0; half < 2; half++) {
      List<double[]> sides = force.straddling(space, field, probe);
      Arrays.setAll(
          losses,
          i -> losses[i] + probe[i] * (sides.get(0)[i] - sides.get(1)[i]) / (4 * VectorField.STEP));
      int each = theory.components();
      Arrays.stream(odd)
          .flatMap(site -> IntStream.range(each * site, each * (site + 1)))
          .forEach(i -> probe[i] = -probe[i]);
    }
    return losses;
  }
}
