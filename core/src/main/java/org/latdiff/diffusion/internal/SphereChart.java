package org.latdiff.diffusion.internal;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.SpinView;
import org.latdiff.network.internal.spins.SpinKind;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Example;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.spins.Spins;
import org.latdiff.util.internal.Angles;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * Unit vectors as points of the flat space round their spheres, where a solver of the fourth order
 * stays one. An angle θ is the vector (cos θ, sin θ).
 */
public record SphereChart(Theory theory, SphereChart.Ambient space) implements HeatChart {
  /** The turns of a walk in different planes hardly fail to commute if they take no longer. */
  private static final double LONGEST_STRIDE = 0.1;

  /** Below this signal the loss weighs errors alike, since its own noise does not fall with z. */
  private static final double FAINT = 0.2;

  /** That flat space, in which points add as a solver adds them. */
  public record Ambient(VectorSites.Unit spheres) implements FieldSpace {
    @Override
    public Lattice lattice() {
      return spheres.lattice();
    }

    @Override
    public String valueName() {
      return spheres.valueName();
    }

    @Override
    public int[] shape() {
      return spheres.shape();
    }

    @Override
    public boolean isCompact() {
      return true;
    }

    @Override
    public double[] hot(Rng random) {
      return spheres.hot(random);
    }

    @Override
    public double[] cold() {
      return spheres.cold();
    }

    @Override
    public double logPrior(double[] hot, double width) {
      return spheres.logPrior(hot, width);
    }
  }

  /** For a theory of unit vectors, or of angles on sites. */
  static SphereChart of(Theory theory) {
    int components = Spins.components(Spaces.of(theory));
    return new SphereChart(theory, new Ambient(new VectorSites.Unit(theory.lattice(), components)));
  }

  private int components() {
    return space.spheres().components();
  }

  @Override
  public FieldView view() {
    return new SpinView(components(), true);
  }

  @Override
  public void encode(Example example, double[] x, double[] force) {
    System.arraycopy(startAt(example.field()), 0, x, 0, x.length);
    if (!theory.geometry().isCircle()) {
      example.force(theory, force);
      space.spheres().project(x, force);
      return;
    }
    double[] torques = new double[x.length / 2];
    example.force(theory, torques);
    Arrays.setAll(force, i -> torques[i / 2] * (i % 2 == 0 ? -x[i + 1] : x[i - 1]));
  }

  @Override
  public double[] startAt(double[] field) {
    return theory.geometry().isCircle() ? Angles.phases(field) : field.clone();
  }

  /** A solver leaves a point a little off the spheres, which storing it mends. */
  @Override
  public double[] decode(double[] start, double[] x) {
    return theory.geometry().isCircle()
        ? IntStream.range(0, x.length / 2)
            .mapToDouble(i -> StrictMath.atan2(x[2 * i + 1], x[2 * i]))
            .toArray()
        : x;
  }

  @Override
  public double signal(double t) {
    return SpinKind.signal(1 - t);
  }

  /**
   * After diffusing for τ, the mean of a spin is z = exp(−(N − 1) τ) of what it was. The score is z
   * v, and the flow is dn/dz = v / (N − 1). The network gives v in units of the force on a spin.
   */
  @Override
  public NoiseLevel at(double t, double stiffness) {
    double z = signal(t);
    double force = Math.sqrt(stiffness * components());
    double tau = -StrictMath.log(z) / (components() - 1);
    double push = -SpinKind.signalRate(1 - t) * force / (components() - 1);
    return new NoiseLevel(1, Math.sqrt(2 * Math.max(0, tau)), 1, 0, z * force, 0, push, Double.NaN);
  }

  @Override
  public double errorScale(double z) {
    return z * z + FAINT * FAINT;
  }

  @Override
  public void diffuse(double tau, Rng random, double[][] points, double[][] forces) {
    int volume = theory.lattice().volume();
    double[][] walks =
        Stream.generate(() -> walk(tau, random)).limit(volume).toArray(double[][]::new);
    for (int sample = 0; sample < points.length; sample++) {
      int shift = random.below(volume);
      turn(walks, shift, points[sample]);
      turn(walks, shift, forces[sample]);
    }
  }

  /** The matrix of a Brownian walk on SO(N), as small turns in each plane in turn. */
  private double[] walk(double tau, Rng random) {
    int n = components();
    int strides = n == 2 ? 1 : (int) Math.ceil((n - 1) * tau / LONGEST_STRIDE);
    double[] angles = new double[strides * n * (n - 1) / 2];
    random.gaussians(angles);
    Sums.scale(Math.sqrt(2 * tau / strides), angles, angles);
    double[] phases = Angles.phases(angles);
    double[] matrix = new double[n * n];
    Arrays.setAll(matrix, entry -> entry % (n + 1) == 0 ? 1 : 0);
    for (int at = 0; at < phases.length; ) {
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < i; j++, at += 2) {
          for (int k = 0; k < n; k++) {
            double first = matrix[i * n + k];
            matrix[i * n + k] = phases[at] * first - phases[at + 1] * matrix[j * n + k];
            matrix[j * n + k] = phases[at] * matrix[j * n + k] + phases[at + 1] * first;
          }
        }
      }
    }
    return matrix;
  }

  private void turn(double[][] walks, int shift, double[] x) {
    int n = components();
    double[] before = x.clone();
    for (int site = 0; site < walks.length; site++) {
      double[] walk = walks[(site + shift) % walks.length];
      for (int a = 0; a < n; a++) {
        x[site * n + a] = space.spheres().dot(walk, a * n, before, site * n);
      }
    }
  }
}
