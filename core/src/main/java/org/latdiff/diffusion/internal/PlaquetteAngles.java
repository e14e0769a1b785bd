package org.latdiff.diffusion.internal;

import org.latdiff.internal.space.Curl;
import org.latdiff.internal.util.Angles;
import org.latdiff.internal.util.Rng;
import org.latdiff.internal.util.Sums;
import org.latdiff.theory.U1;

/**
 * x is the plaquette angles, and the noise is white on them but for their sum. On the links that is
 * the Fourier-accelerated noise curlᵀ Δ⁻¹ η. The links follow a change δx by curlᵀ Δ⁻¹ δx, which is
 * linear, so it is applied once at the end; and the Jacobian on the links equals that on x.
 */
final class PlaquetteAngles implements Coordinates {
  private final U1 theory;
  private final InverseLaplacian inverseLaplacian;
  private final Windings windings;

  PlaquetteAngles(U1 theory) {
    this.theory = theory;
    this.windings = new Windings(theory.lattice().volume());
    this.inverseLaplacian = new InverseLaplacian(theory.lattice());
  }

  @Override
  public int size() {
    return theory.lattice().volume();
  }

  @Override
  public void encode(double[] field, double[] x, double[] force) {
    Curl.apply(theory.lattice(), field, x);
    Angles.sines(x, force);
    Sums.scale(-theory.beta(), force, force);
    Sums.centre(force);
  }

  @Override
  public void drawNoise(Rng random, double[] noise) {
    random.gaussians(noise);
    Sums.centre(noise);
  }

  @Override
  public double scoreOfNoise(double sigma, double[] noise, double[] score) {
    if (!windings.applies(sigma)) {
      return Coordinates.super.scoreOfNoise(sigma, noise, score);
    }
    windings.average(sigma, noise, score);
    return Windings.information(sigma);
  }

  @Override
  public Start drawPrior(Rng random, double width) {
    Start links = new FreeAngles(theory).drawPrior(random, width);
    double[] x = Curl.of(theory.lattice(), links.field());
    // Small angles lose the least in the network's single precision.
    Angles.wrap(x);
    return new Start(links.field(), x, links.logDensity());
  }

  @Override
  public double[] decode(Start start, double[] x) {
    double[] change = x.clone();
    Sums.addScaled(-1, start.x(), change);
    double[] links = new double[start.field().length];
    Curl.transposed(theory.lattice(), inverseLaplacian.apply(change), links);
    Sums.addScaled(1, start.field(), links);
    return links;
  }
}
