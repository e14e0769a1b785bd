package org.latdiff.theories.internal.schwinger;

import java.util.Arrays;
import org.latdiff.NumericalException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.internal.update.ActionTerm;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * det Q² as an integral over pseudofermions, split as Hasenbusch proposed: φ₁† (Q² + μ²)⁻¹ φ₁ for
 * the bulk of the spectrum, and φ₂† (1 + μ² / Q²) φ₂ for its lower end.
 */
final class Pseudofermions implements ActionTerm {
  /**
   * Residuals beside the source. Every solve starts from zero, so a rough force keeps the
   * trajectory reversible.
   */
  private static final double FOR_ACTION = 1e-9;

  private static final double FOR_FORCE = 1e-3;

  private final EvenOdd operator;
  private final double mass;
  private final int mostIterations;
  private final double[] bulk;
  private final double[] lowEnd;
  private final double[] solution;
  private final double[] residual;
  private final double[] direction;
  private final double[] half;
  private final double[] image;

  /** With μ as the mass; 0 leaves the determinant whole. */
  Pseudofermions(Lattice lattice, double kappa, double mass, int mostIterations) {
    this.operator = new EvenOdd(lattice, kappa);
    this.mass = mass;
    this.mostIterations = mostIterations;
    this.bulk = new double[operator.size];
    this.lowEnd = new double[operator.size];
    this.solution = new double[operator.size];
    this.residual = new double[operator.size];
    this.direction = new double[operator.size];
    this.half = new double[operator.size];
    this.image = new double[operator.size];
  }

  /** φ₁ = (Q + iμ) η and φ₂ = (Q + iμ)⁻¹ Q η, each for noise of the density exp(−|η|²). */
  @Override
  public double refresh(double[] field, Rng random) {
    operator.load(field);
    double[] noise = new double[operator.size];
    double value = draw(random, noise);
    applyTwisted(mass, noise, bulk);
    if (mass > 0) {
      value += draw(random, noise);
      operator.apply(noise, lowEnd);
      applyTwisted(-mass, solve(mass, lowEnd, FOR_ACTION), lowEnd);
    }
    return value;
  }

  private static double draw(Rng random, double[] noise) {
    random.gaussians(noise);
    Sums.scale(Math.sqrt(0.5), noise, noise);
    return Sums.dot(noise, noise);
  }

  private void applyTwisted(double twist, double[] in, double[] out) {
    operator.apply(in, out);
    for (int i = 0; i < out.length; i += 2) {
      out[i] -= twist * in[i + 1];
      out[i + 1] += twist * in[i];
    }
  }

  @Override
  public double value(double[] field) {
    operator.load(field);
    double value = Sums.dot(bulk, solve(mass, bulk, FOR_ACTION));
    return mass > 0
        ? value
            + Sums.dot(lowEnd, lowEnd)
            + mass * mass * Sums.dot(lowEnd, solve(0, lowEnd, FOR_ACTION))
        : value;
  }

  /** With x the solution, a term φ† x changes by −2 Re (Q x)† δQ x. */
  @Override
  public void force(double[] field, double[] out) {
    operator.load(field);
    Arrays.fill(out, 0);
    operator.apply(solve(mass, bulk, FOR_FORCE), half);
    operator.addSlopes(2, half, solution, out);
    if (mass > 0) {
      operator.apply(solve(0, lowEnd, FOR_FORCE), half);
      operator.addSlopes(2 * mass * mass, half, solution, out);
    }
  }

  /** (Q² + shift²)⁻¹ source, by conjugate gradients. */
  private double[] solve(double shift, double[] source, double tolerance) {
    Arrays.fill(solution, 0);
    System.arraycopy(source, 0, residual, 0, source.length);
    System.arraycopy(source, 0, direction, 0, source.length);
    double square = Sums.dot(source, source);
    double enough = tolerance * tolerance * square;
    for (int iteration = 0; !(square <= enough); iteration++) {
      if (iteration == mostIterations) {
        throw new NumericalException(
            "the conjugate gradient did not converge in "
                + iteration
                + " iterations, as the Dirac operator is nearly singular; lower `kappa`, or give a"
                + " smaller `step-size`");
      }
      operator.apply(direction, half);
      operator.apply(half, image);
      Sums.addScaled(shift * shift, direction, image);
      double step = square / Sums.dot(direction, image);
      Sums.addScaled(step, direction, solution);
      Sums.addScaled(-step, image, residual);
      double share = Sums.dot(residual, residual) / square;
      square *= share;
      for (int i = 0; i < direction.length; i++) {
        direction[i] = residual[i] + share * direction[i];
      }
    }
    return solution;
  }
}
