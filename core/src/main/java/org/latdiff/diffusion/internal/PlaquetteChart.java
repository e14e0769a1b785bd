package org.latdiff.diffusion.internal;

import java.util.List;
import org.latdiff.diffusion.internal.planar.InverseLaplacian;
import org.latdiff.diffusion.internal.planar.PlaquetteView;
import org.latdiff.diffusion.internal.planar.Windings;
import org.latdiff.space.internal.Curl;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.Torus;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Example;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * x is the plaquette angles, and the noise is white on them but for their sum. On the links that is
 * the Fourier-accelerated noise curlᵀ Δ⁻¹ η. The links follow a change δx by curlᵀ Δ⁻¹ δx, which is
 * linear, so it is applied once at the end; and the Jacobian on the links equals that on x.
 */
public record PlaquetteChart(
    Theory theory, PlaquetteView view, PlaquetteForce force, InverseLaplacian inverseLaplacian)
    implements Chart {
  /** The force on the plaquettes of a field, of which any constant part is ignored. */
  @FunctionalInterface
  public interface PlaquetteForce {
    /** Writes it. */
    void of(Example links, double[] plaquettes, double[] out);
  }

  /** For a theory of link angles in two dimensions. */
  public PlaquetteChart(Theory theory, PlaquetteView view, PlaquetteForce force) {
    this(theory, view, force, new InverseLaplacian(theory.lattice()));
  }

  /** For any action on such links, whose force on the plaquettes is Δ⁻¹ curl F. */
  public static PlaquetteChart ofAnyAction(Theory theory) {
    InverseLaplacian inverse = new InverseLaplacian(theory.lattice());
    return new PlaquetteChart(
        theory,
        new PlaquetteView(List.of(0.5, 2.0, 8.0)),
        (links, plaquettes, out) -> {
          double[] onLinks = new double[links.field().length];
          links.force(theory, onLinks);
          Sums.scale(1, inverse.apply(Curl.of(theory.lattice(), onLinks)), out);
        });
  }

  @Override
  public FieldSpace space() {
    return new Torus.Sites(theory.lattice());
  }

  @Override
  public void encode(Example example, double[] x, double[] out) {
    Curl.apply(theory.lattice(), example.field(), x);
    force.of(example, x, out);
    Sums.centre(out);
  }

  @Override
  public void drawNoise(Rng random, double[] noise) {
    random.gaussians(noise);
    Sums.centre(noise);
  }

  @Override
  public double scoreOfNoise(double sigma, double[] noise, double[] score) {
    Windings windings = new Windings(noise.length);
    if (!windings.applies(sigma)) {
      return Chart.super.scoreOfNoise(sigma, noise, score);
    }
    windings.average(sigma, noise, score);
    return Windings.information(sigma);
  }

  @Override
  public double[] startAt(double[] links) {
    double[] x = Curl.of(theory.lattice(), links);
    // Small angles lose the least in the network's single precision.
    Angles.wrap(x);
    return x;
  }

  @Override
  public double[] decode(double[] start, double[] x) {
    double[] change = x.clone();
    Sums.addScaled(-1, startAt(start), change);
    double[] links = new double[start.length];
    Curl.transposed(theory.lattice(), inverseLaplacian.apply(change), links);
    Sums.addScaled(1, start, links);
    return links;
  }
}
