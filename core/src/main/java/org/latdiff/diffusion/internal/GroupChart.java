package org.latdiff.diffusion.internal;

import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.LinkView;
import org.latdiff.space.internal.Embedding;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Example;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.util.internal.Rng;

/** Links as points of their {@link Embedding}, where a solver of the fourth order stays one. */
public record GroupChart(Theory theory, Embedding space) implements HeatChart {
  /** For a theory of links. */
  static GroupChart of(Theory theory) {
    return new GroupChart(theory, new Embedding((GaugeLinks) Spaces.of(theory)));
  }

  /** Whether a theory's fields are links with a plaquette to act on, and a gauge symmetry. */
  static boolean suits(Theory theory) {
    return Spaces.of(theory) instanceof GaugeLinks
        && theory.lattice().dimension() >= 2
        && theory.symmetries().contains(Symmetry.GAUGE);
  }

  @Override
  public FieldView view() {
    return new LinkView(space.links().group());
  }

  @Override
  public void encode(Example example, double[] x, double[] force) {
    double[] field = example.field();
    double[] turns = new double[space.links().tangentSize()];
    example.force(theory, turns);
    System.arraycopy(startAt(field), 0, x, 0, x.length);
    System.arraycopy(
        space.tangent(space.links().matrices(field), turns), 0, force, 0, force.length);
  }

  @Override
  public double[] startAt(double[] field) {
    return space.point(space.links().matrices(field));
  }

  @Override
  public double[] decode(double[] start, double[] x) {
    return space.field(x);
  }

  /**
   * The heat kernel at a time. With C the Casimir, z = exp(−2Cτ) after diffusing for τ. The score
   * is z² n, and the flow is dU/dz = z n U / 2C. The network gives n in units of the β that would
   * make the force this stiff.
   */
  @Override
  public NoiseLevel at(double t, double stiffness) {
    GaugeGroup group = space.links().group();
    double z = LinkView.signal(t);
    double perLink = stiffness * Embedding.coordinates(group);
    double beta = Math.sqrt(perLink / group.casimir() / (theory.lattice().dimension() - 1));
    double push = LinkView.signalRate(t) * z * beta / (2 * group.casimir());
    return new NoiseLevel(
        1,
        Math.sqrt(-StrictMath.log(z) / group.casimir()),
        1,
        0,
        z * z * beta,
        0,
        push,
        Double.NaN);
  }

  @Override
  public double signal(double t) {
    return LinkView.signal(t);
  }

  @Override
  public double errorScale(double z) {
    return z * z;
  }

  @Override
  public void diffuse(double tau, Rng random, double[][] points, double[][] forces) {
    GaugeGroup group = space.links().group();
    double[] walks = new double[space.links().links() * group.size()];
    for (int at = 0; at < walks.length; at += group.size()) {
      group.heatWalk(tau, random, walks, at);
    }
    for (int sample = 0; sample < points.length; sample++) {
      int shift = random.below(space.links().links());
      turn(walks, shift, points[sample]);
      turn(walks, shift, forces[sample]);
    }
  }

  private void turn(double[] walks, int shift, double[] x) {
    GaugeGroup group = space.links().group();
    int count = Embedding.coordinates(group);
    int links = x.length / count;
    double[] matrices = new double[2 * group.size()];
    for (int link = 0; link < links; link++) {
      System.arraycopy(x, link * count, matrices, 0, count);
      group.complete(matrices, 0);
      group.multiply(
          walks,
          (link + shift) % links * group.size(),
          false,
          matrices,
          0,
          false,
          matrices,
          group.size());
      System.arraycopy(matrices, group.size(), x, link * count, count);
    }
  }
}
