package org.latdiff.theory.internal.gauge;

import java.util.Arrays;
import org.latdiff.space.internal.GaugeGroup;
import org.latdiff.space.internal.GaugeLinks;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.theory.internal.update.Update;
import org.latdiff.util.internal.Rng;

/**
 * The heat bath for Wilson's action, followed by sweeps of overrelaxation. A matrix is updated in
 * each of its SU(2) subgroups in turn, as Cabibbo and Marinari proposed.
 */
public final class HeatBath implements Update {
  /** Below this stiffness a uniform proposal is accepted more often than a Gaussian one. */
  private static final double SOFT = 1.5;

  private final WilsonAction action;
  private final GaugeGroup group;
  private final double[] quaternion = new double[4];

  /** For one chain. */
  public HeatBath(WilsonAction action) {
    this.action = action;
    this.group = action.space().group();
  }

  @Override
  public String name() {
    return "heat bath";
  }

  /** Overrelaxation pays in proportion to the correlation length, which the lattice bounds. */
  @Override
  public Pace firstPace() {
    int shortest = Arrays.stream(action.space().lattice().extents()).min().orElseThrow();
    return new Pace.Sweeps(1 + Math.min(4, (shortest + 3) / 4));
  }

  @Override
  public Outcome apply(double[] field, Pace pace, Rng random) {
    // Stored chains skip this number of their stream.
    random.uniform();
    GaugeLinks space = action.space();
    int volume = space.lattice().volume();
    double[] links = space.matrices(field);
    double[] loops = new double[4 * group.size()];
    for (int sweep = 0; sweep < pace.steps(); sweep++) {
      for (int link = 0; link < space.links(); link++) {
        action.loopsThrough(links, link / volume, link % volume, loops);
        updateLink(links, link * group.size(), loops, sweep == 0, random);
      }
    }
    space.setMatrices(links, field);
    return new Outcome(1);
  }

  /**
   * Draws one link afresh, or else overrelaxes it.
   *
   * @param loops the sum of the plaquettes that begin with it, which is spoilt
   */
  public void updateLink(double[] links, int at, double[] loops, boolean fresh, Rng random) {
    for (GaugeGroup.Subgroup rows : group.subgroups()) {
      if (rows.first() == rows.second()) {
        updatePhase(links, at, loops, fresh, random);
      } else {
        updateSubgroup(links, at, loops, rows.first(), rows.second(), fresh, random);
      }
    }
  }

  /** Turning the link by the inverse of its loops' phase would give the least action. */
  private void updatePhase(double[] links, int at, double[] loops, boolean fresh, Rng random) {
    double length = Math.sqrt(loops[0] * loops[0] + loops[1] * loops[1]);
    double re = length > 0 ? loops[0] / length : 1;
    double im = length > 0 ? -loops[1] / length : 0;
    group.rotate(re, im, links, at);
    if (fresh) {
      double angle = vonMises(action.beta() * length, random);
      group.rotate(StrictMath.cos(angle), StrictMath.sin(angle), links, at);
    } else {
      group.rotate(re, im, links, at);
    }
  }

  /**
   * An angle with the density exp(k cos θ), under a Gaussian envelope since 1 − cos θ ≥ 2θ² / π².
   */
  private static double vonMises(double k, Rng random) {
    while (true) {
      double normal = k < SOFT ? 0 : random.gaussian();
      double angle =
          k < SOFT ? random.uniform(-Math.PI, Math.PI) : normal * Math.PI / (2 * Math.sqrt(k));
      if (Math.abs(angle) <= Math.PI
          && random.accepts(k * (StrictMath.cos(angle) - 1) + normal * normal / 2)) {
        return angle;
      }
    }
  }

  /** The same within rows i and j. A quaternion is the first row of its matrix. */
  private void updateSubgroup(
      double[] links, int at, double[] loops, int i, int j, boolean fresh, Rng random) {
    double r0 = loops[group.entry(i, i)] + loops[group.entry(j, j)];
    double r1 = loops[group.entry(j, j) + 1] - loops[group.entry(i, i) + 1];
    double r2 = loops[group.entry(j, i)] - loops[group.entry(i, j)];
    double r3 = -loops[group.entry(i, j) + 1] - loops[group.entry(j, i) + 1];
    double length = Math.sqrt(r0 * r0 + r1 * r1 + r2 * r2 + r3 * r3);
    r0 = length > 0 ? r0 : 1;
    double[] a = quaternion;
    double scale = length > 0 ? 1 / length : 1;
    if (fresh) {
      drawQuaternion(action.beta() * length / group.colours(), random);
    } else {
      a[0] = scale * r0;
      a[1] = scale * r1;
      a[2] = scale * r2;
      a[3] = scale * r3;
    }
    double g0 = scale * (a[0] * r0 - a[1] * r1 - a[2] * r2 - a[3] * r3);
    double g1 = scale * (a[0] * r1 + a[1] * r0 + a[2] * r3 - a[3] * r2);
    double g2 = scale * (a[0] * r2 - a[1] * r3 + a[2] * r0 + a[3] * r1);
    double g3 = scale * (a[0] * r3 + a[1] * r2 - a[2] * r1 + a[3] * r0);
    a[0] = g0;
    a[1] = g1;
    a[2] = g2;
    a[3] = g3;
    turnRows(links, at, i, j);
    turnRows(loops, 0, i, j);
  }

  /**
   * A unit quaternion with the density exp(k a₀): Kennedy and Pendleton's method, where 1 − a₀ has
   * a gamma distribution.
   */
  private void drawQuaternion(double k, Rng random) {
    double[] a = quaternion;
    double squares;
    boolean accepted;
    do {
      a[1] = random.gaussian();
      a[2] = random.gaussian();
      a[3] = random.gaussian();
      squares = a[1] * a[1] + a[2] * a[2] + a[3] * a[3];
      if (k < SOFT) {
        double normal = random.gaussian();
        a[0] = normal / Math.sqrt(squares + normal * normal);
        accepted = random.accepts(k * (a[0] - 1));
      } else {
        double uniform = random.uniform();
        a[0] = 1 - squares / (2 * k);
        accepted = uniform * uniform <= (1 + a[0]) / 2;
      }
    } while (!accepted);
    double radius = Math.sqrt((1 - a[0] * a[0]) / squares);
    for (int c = 1; c < 4; c++) {
      a[c] *= radius;
    }
  }

  private void turnRows(double[] m, int at, int i, int j) {
    double[] g = quaternion;
    for (int column = 0; column < group.colours(); column++) {
      int p = at + group.entry(i, column);
      int q = at + group.entry(j, column);
      double pRe = m[p];
      double pIm = m[p + 1];
      double qRe = m[q];
      double qIm = m[q + 1];
      m[p] = g[0] * pRe - g[1] * pIm + g[2] * qRe - g[3] * qIm;
      m[p + 1] = g[0] * pIm + g[1] * pRe + g[2] * qIm + g[3] * qRe;
      m[q] = -g[2] * pRe - g[3] * pIm + g[0] * qRe + g[1] * qIm;
      m[q + 1] = -g[2] * pIm + g[3] * pRe + g[0] * qIm - g[1] * qRe;
    }
  }
}
