package org.latdiff.analysis.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.hipparchus.distribution.continuous.TDistribution;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.SingularValueDecomposition;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Tests fields against an action. For any vector field V, integration by parts gives ⟨V·F + ∇·V⟩ =
 * 0, with F the force. V = φ and V = F test the action as a whole; V = ∂F/∂c, for each coupling c,
 * gives the equations whose solution is the couplings that fit the fields best.
 */
final class SchwingerDyson {
  private static final double STEP = 1e-4;

  /** How often sound data fail one identity. */
  private static final double FALSE_ALARM = 2e-5;

  private final Theory theory;
  private final FieldSpace space;
  private final List<String> couplings;
  private final List<Theory> nudged = new ArrayList<>();
  private final List<Double> nudges = new ArrayList<>();

  /** For each identity and field: the couplings' first, then V = F, and for a real field V = φ. */
  private final double[][] residuals;

  private final double[][] gram;

  private double forceSquares;
  private double curvatures;

  /** On these fields of an ensemble. */
  SchwingerDyson(Ensemble ensemble, int[] indices) {
    this.theory = ensemble.theory();
    this.space = Spaces.of(theory);
    this.couplings = theory.couplings().keySet().stream().filter(this::nudge).toList();
    this.residuals = new double[couplings.size() + (space.isCompact() ? 1 : 2)][indices.length];
    this.gram = new double[couplings.size()][couplings.size()];
    for (int n = 0; n < indices.length; n++) {
      add(ensemble.field(indices[n]), n, indices.length);
    }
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
      nudged.add(theory.with(theory.lattice(), moved));
      nudges.add(change);
      return true;
    } catch (BadInputException outOfRange) {
      return false;
    }
  }

  private void add(double[] field, int n, int count) {
    // One probe estimates each divergence without bias, and its noise joins the error.
    double[] probe = new double[space.tangentSize()];
    Rng.of(0, "Schwinger-Dyson", n).signs(probe);
    double[] force = force(theory, field);
    double divergence = divergence(theory, field, probe);
    double[][] slopes = new double[couplings.size()][];
    for (int k = 0; k < slopes.length; k++) {
      slopes[k] = force(nudged.get(k), field);
      Sums.addScaled(-1, force, slopes[k]);
      Sums.scale(1 / nudges.get(k), slopes[k], slopes[k]);
      residuals[k][n] =
          (Sums.dot(slopes[k], force)
                  + (divergence(nudged.get(k), field, probe) - divergence) / nudges.get(k))
              / force.length;
      for (int l = 0; l <= k; l++) {
        gram[k][l] += Sums.dot(slopes[k], slopes[l]) / force.length / count;
        gram[l][k] = gram[k][l];
      }
    }
    forceSquares += Sums.dot(force, force);
    curvatures += Math.abs(divergence);
    residuals[slopes.length][n] = (Sums.dot(force, force) + divergence) / force.length;
    if (!space.isCompact()) {
      residuals[slopes.length + 1][n] = Sums.dot(field, force) / force.length + 1;
    }
  }

  private double[] force(Theory theory, double[] field) {
    double[] force = new double[space.tangentSize()];
    theory.force(field, force);
    return force;
  }

  private double divergence(Theory theory, double[] field, double[] probe) {
    double[] moved = field.clone();
    space.step(STEP, probe, moved);
    double above = Sums.dot(probe, force(theory, moved));
    space.step(-2 * STEP, probe, moved);
    return (above - Sums.dot(probe, force(theory, moved))) / (2 * STEP);
  }

  /** Whether an identity is off by more than chance. */
  boolean fails() {
    // Data far from the theory scatter so widely that their own errors would excuse them.
    boolean wild =
        forceSquares
            > curvatures
                * (1.5 + 40 / Math.sqrt((double) residuals[0].length * theory.fieldSize()));
    return wild || Arrays.stream(residuals).anyMatch(SchwingerDyson::isNotZero);
  }

  static boolean isNotZero(double[] series) {
    Estimate mean = GammaMethod.analyse(List.of(series)).estimate();
    if (Double.isNaN(mean.error())) {
      return Math.abs(mean.value()) > 1e-6;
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
    double[][] inverse =
        new SingularValueDecomposition(new Array2DRowRealMatrix(gram))
            .getSolver()
            .getInverse()
            .getData();
    for (int k = 0; k < couplings.size(); k++) {
      double[] series = new double[residuals[0].length];
      Arrays.fill(series, Theories.coupling(theory.couplings(), couplings.get(k)));
      for (int l = 0; l < couplings.size(); l++) {
        Sums.addScaled(-inverse[k][l], residuals[l], series);
      }
      // At the fitted couplings the residuals scatter less, so this error is on the safe side.
      suggested.put(couplings.get(k), GammaMethod.analyse(List.of(series)).estimate());
    }
    return suggested;
  }
}
