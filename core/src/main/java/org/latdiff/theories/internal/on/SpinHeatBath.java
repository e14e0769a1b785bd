package org.latdiff.theories.internal.on;

import java.util.Arrays;
import org.latdiff.lattice.Lattice;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.On;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/** The heat bath for one chain, followed by sweeps of overrelaxation. */
final class SpinHeatBath implements Update {
  private final Lattice lattice;
  private final VectorSites space;
  private final double beta;
  private final double[] sum;
  private final double[] uniform;

  SpinHeatBath(On theory) {
    this.lattice = theory.lattice();
    this.space = (VectorSites) Spaces.of(theory);
    this.beta = theory.beta();
    this.sum = new double[theory.components()];
    this.uniform = new double[theory.components()];
  }

  @Override
  public String name() {
    return "heat bath";
  }

  @Override
  public Pace firstPace() {
    return new Pace.Sweeps(3);
  }

  @Override
  public Outcome apply(double[] spins, Pace pace, Rng random) {
    int n = sum.length;
    for (int sweep = 0; sweep < pace.steps(); sweep++) {
      for (int site = 0; site < lattice.volume(); site++) {
        double square = sumNeighbours(spins, site);
        if (sweep == 0) {
          draw(spins, n * site, Math.sqrt(square), random);
        } else if (square > 0) {
          double factor = 2 * space.dot(spins, n * site, sum, 0) / square;
          for (int a = 0; a < n; a++) {
            spins[n * site + a] = factor * sum[a] - spins[n * site + a];
          }
        }
      }
    }
    return new Outcome(1);
  }

  /** Returns the square of their sum. */
  private double sumNeighbours(double[] spins, int site) {
    Arrays.fill(sum, 0);
    for (int axis = 0; axis < lattice.dimension(); axis++) {
      int ahead = sum.length * lattice.forward(site, axis);
      int behind = sum.length * lattice.backward(site, axis);
      for (int a = 0; a < sum.length; a++) {
        sum[a] += spins[ahead + a] + spins[behind + a];
      }
    }
    return space.dot(sum, 0, sum, 0);
  }

  /**
   * A spin with the density exp(κ n·μ), for a unit vector μ, by Wood's method (Commun. Stat. Simul.
   * Comput. 23, 157). It proposes a uniform point, drawn towards μ by a conformal map of the
   * sphere.
   */
  private void draw(double[] spins, int at, double length, Rng random) {
    double kappa = Math.abs(beta) * length;
    int sphere = sum.length - 1;
    Sums.scale(length > 0 ? Math.signum(beta) / length : 0, sum, sum);
    double pull = 2 * kappa / (sphere + Math.sqrt(4 * kappa * kappa + sphere * sphere));
    double norm;
    double before;
    double after;
    do {
      random.gaussians(uniform);
      norm = Math.sqrt(space.dot(uniform, 0, uniform, 0));
      before = space.dot(uniform, 0, sum, 0) / norm;
      after = (before + pull) / (1 + pull * before);
    } while (!random.accepts(kappa * (after - pull) - sphere * StrictMath.log1p(pull * before)));
    double shrink = Math.sqrt(1 - pull * pull) / (1 + pull * before);
    for (int a = 0; a < sum.length; a++) {
      spins[at + a] = shrink * uniform[a] / norm + (after - shrink * before) * sum[a];
    }
  }
}
