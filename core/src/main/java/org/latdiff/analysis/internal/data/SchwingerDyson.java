package org.latdiff.analysis.internal.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.SteinOperator;
import org.latdiff.space.internal.VectorField;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Sums;

/**
 * Tests fields against an action. For any vector field V, integration by parts gives ⟨V·F + ∇·V⟩ =
 * 0, with F the force. V = φ and V = F test the action as a whole; V = ∂F/∂c, for each coupling c,
 * gives the equations whose solution is the couplings that fit the fields best.
 */
final class SchwingerDyson {
  /** How often sound data fail one identity. */
  private static final double FALSE_ALARM = 2e-5;

  private final Theory theory;
  private final FieldSpace space;
  private final List<String> couplings;
  private final List<VectorField> trials = new ArrayList<>();
  private final List<Double> nudges = new ArrayList<>();
  private final SteinOperator sums;

  /**
   * On the sample of an ensemble. The trials are the forces at nudged couplings, then F, and for a
   * real field φ.
   */
  SchwingerDyson(StoredEnsemble ensemble) {
    this.theory = ensemble.theory();
    this.space = ensemble.description().space();
    this.couplings = theory.couplings().keySet().stream().filter(this::nudge).toList();
    VectorField force = VectorField.writtenBy(theory::force, space);
    trials.addAll(space.isCompact() ? List.of(force) : List.of(force, double[]::clone));
    int[] indices = ensemble.sample();
    IntFunction<double[]> fields = n -> ensemble.field(indices[n]);
    this.sums =
        SteinOperator.apply(
            trials,
            space,
            indices.length,
            fields,
            n -> force.at(fields.apply(n)),
            "Schwinger-Dyson");
  }

  /** Keeps a theory with this coupling moved a little, in whichever direction it allows. */
  private boolean nudge(String name) {
    double value = Theories.coupling(theory.couplings(), name);
    double size = 1e-3 * Math.max(0.01, Math.abs(value));
    return tryNudge(name, value, size) || tryNudge(name, value, -size);
  }

  private boolean tryNudge(String name, double value, double change) {
    Map<String, Double> moved = new TreeMap<>(theory.couplings());
    moved.put(name, value + change);
    try {
      trials.add(VectorField.writtenBy(theory.with(theory.lattice(), moved)::force, space));
      nudges.add(change);
      return true;
    } catch (BadInputException outOfRange) {
      return false;
    }
  }

  /** One identity on each field. It is linear in V, so that of ∂F/∂c is a difference of two. */
  private double[] residuals(int trial) {
    double[] series = sums.variate(trial);
    if (trial < couplings.size()) {
      Sums.addScaled(-1, sums.variate(couplings.size()), series);
      Sums.scale(1 / nudges.get(trial), series, series);
    }
    return series;
  }

  /** Whether an identity is off by more than chance. */
  boolean fails() {
    double[] curvatures = sums.divergences()[couplings.size()];
    // Data far from the theory scatter so widely that their own errors would excuse them.
    boolean wild =
        Sums.total(sums.products()[couplings.size()])
            > Arrays.stream(curvatures).map(Math::abs).sum()
                * (1.5 + 40 / Math.sqrt((double) curvatures.length * theory.fieldSize()));
    return wild || IntStream.range(0, trials.size()).anyMatch(k -> isNotZero(residuals(k), space));
  }

  static boolean isNotZero(double[] series, FieldSpace space) {
    Estimate mean = GammaMethod.analyse(List.of(series)).estimate();
    if (Double.isNaN(mean.error())) {
      return Math.abs(mean.value()) > 1e-6 * space.tangentSize();
    }
    // A short history leaves its own error uncertain, which Student's t allows for.
    double freedom = Math.max(2, series.length / (2.0 * mean.window().orElse(0) + 1));
    return Math.abs(mean.value())
        > mean.error()
            * new TDistribution(freedom).inverseCumulativeProbability(1 - FALSE_ALARM / 2);
  }

  /**
   * The couplings that the fields suggest: one step of Newton's method, which is exact for an
   * action linear in them.
   */
  Map<String, Estimate> suggested() {
    Map<String, Estimate> suggested = new LinkedHashMap<>();
    if (couplings.isEmpty()) {
      return suggested;
    }
    int size = couplings.size();
    RealMatrix slopes = new Array2DRowRealMatrix(size, trials.size());
    for (int k = 0; k < size; k++) {
      slopes.setEntry(k, k, 1 / nudges.get(k));
      slopes.setEntry(k, size, -1 / nudges.get(k));
    }
    RealMatrix gram =
        slopes.multiply(new Array2DRowRealMatrix(sums.gram())).multiplyTransposed(slopes);
    RealMatrix inverse = new SingularValueDecomposition(gram).getSolver().getInverse();
    for (int k = 0; k < couplings.size(); k++) {
      double[] series = new double[sums.products()[0].length];
      Arrays.fill(series, Theories.coupling(theory.couplings(), couplings.get(k)));
      for (int l = 0; l < couplings.size(); l++) {
        Sums.addScaled(-inverse.getEntry(k, l) * series.length, residuals(l), series);
      }
      // At the fitted couplings the residuals scatter less, so this error is on the safe side.
      suggested.put(couplings.get(k), GammaMethod.analyse(List.of(series)).estimate());
    }
    return suggested;
  }
}
