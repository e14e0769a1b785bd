package org.latdiff.diffusion.internal.planar;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Rows;
import org.latdiff.network.internal.features.Features;
import org.latdiff.network.internal.features.NoiseScale;

/**
 * Features of noisy angles whose sum is fixed. An angle near ±π may have wound, and the charge of
 * the whole field tilts those odds. That is too sharp in the angle for a few harmonics, so these
 * give it as it would be for Gaussian data: the mean unwrapped angle y, the variance b of its
 * winding, and the tilt h = Σy / 2π (Σb + the data's own room for charge). The network learns the
 * rest.
 */
public final class Sawtooth implements Features.Local {
  private static final float TURN = (float) (2 * Math.PI);
  private static final float HALF_TURN = (float) Math.PI;
  private static final float ROUNDER = 0x1.8p23f;

  /** Up to this variance, windings beyond ±1 are below rounding, so the features are periodic. */
  private static final double WIDEST = 2.4;

  /** Sharper features would only stiffen the flow where there are no data. */
  private static final double NARROWEST = 0.3;

  private static final float BUMP_GAIN = 4;
  private static final int COUNT = 3;

  private final int volume;
  private final NoiseScale scale;
  private final Rows angle;
  private final Rows steepness;
  private final Rows tilt;
  private final Rows up;
  private final Rows down;
  private final Rows saw;
  private final Rows bump;

  /** The derivative of the bump with respect to the tilt. */
  private final Rows bumpSlope;

  /** The derivative of the tilt with respect to each angle, less its mean. */
  private final Rows tiltSlope;

  private final float[] room = new float[LANES];

  /** On a lattice of this many sites. */
  public Sawtooth(int volume, NoiseScale scale) {
    this.volume = volume;
    this.scale = scale;
    this.angle = new Rows(volume * LANES);
    this.steepness = new Rows(angle.length);
    this.tilt = new Rows(angle.length);
    this.up = new Rows(angle.length);
    this.down = new Rows(angle.length);
    this.saw = new Rows(angle.length);
    this.bump = new Rows(angle.length);
    this.bumpSlope = new Rows(angle.length);
    this.tiltSlope = new Rows(angle.length);
  }

  @Override
  public int count() {
    return COUNT;
  }

  @Override
  public void at(double[] times) {
    double data = scale.dataVariance().getAsDouble();
    double noise = 0;
    for (int lane = 0; lane < LANES; lane++) {
      noise =
          lane > 0 && times[lane] == times[lane - 1]
              ? noise
              : scale.noiseVariance().applyAsDouble(times[lane]) + 1e-9;
      double total = noise + data;
      steepness.set(
          lane,
          (float)
              (TURN
                  * Math.sqrt(
                      1 / (total * total + NARROWEST * NARROWEST) + 1 / (WIDEST * WIDEST))));
      room[lane] = (float) (volume * data * total / noise / (TURN * TURN));
    }
    repeatFirstRow(steepness);
  }

  @Override
  public void forward(Rows field, Rows features) {
    for (int i = 0; i < angle.length; i++) {
      angle.set(i, field.get(i) - TURN * (field.get(i) * (1 / TURN) + ROUNDER - ROUNDER));
    }
    tilt.fill(0);
    wind();
    findTilt();
    wind();
    KERNEL.scale(BUMP_GAIN, bump, 0, up, 0, up.length);
    KERNEL.spread(saw, 0, LANES, volume, features, 0, COUNT * LANES);
    KERNEL.spread(up, 0, LANES, volume, features, LANES, COUNT * LANES);
    KERNEL.spread(tilt, 0, LANES, volume, features, 2 * LANES, COUNT * LANES);
  }

  /** The odds of having wound either way are logistic in the angle. */
  private void wind() {
    for (int i = 0; i < angle.length; i++) {
      up.set(i, steepness.get(i) * (angle.get(i) - HALF_TURN) + tilt.get(i));
    }
    for (int i = 0; i < angle.length; i++) {
      down.set(i, steepness.get(i) * (-HALF_TURN - angle.get(i)) - tilt.get(i));
    }
    KERNEL.sigmoid(up, up, up.length);
    KERNEL.sigmoid(down, down, up.length);
    for (int i = 0; i < angle.length; i++) {
      saw.set(i, angle.get(i) - TURN * (up.get(i) - down.get(i)));
    }
    for (int i = 0; i < angle.length; i++) {
      bump.set(i, up.get(i) * (1 - up.get(i)) + down.get(i) * (1 - down.get(i)));
    }
    for (int i = 0; i < angle.length; i++) {
      bumpSlope.set(i, up.get(i) * (1 - up.get(i)) * (1 - 2 * up.get(i)));
    }
    for (int i = 0; i < angle.length; i++) {
      bumpSlope.set(i, bumpSlope.get(i) - down.get(i) * (1 - down.get(i)) * (1 - 2 * down.get(i)));
    }
  }

  private void findTilt() {
    sumIntoFirstRow(saw, tilt);
    sumIntoFirstRow(bump, up);
    for (int lane = 0; lane < LANES; lane++) {
      float variance = up.get(lane) + room[lane];
      tilt.set(lane, tilt.get(lane) / (TURN * variance));
      up.set(lane, -steepness.get(lane) / variance);
    }
    repeatFirstRow(tilt);
    repeatFirstRow(up);
    for (int i = 0; i < angle.length; i++) {
      tiltSlope.set(i, up.get(i) * (bump.get(i) + tilt.get(i) * bumpSlope.get(i)));
    }
    // The sum of the angles never changes, so a constant among these slopes has no effect.
    sumIntoFirstRow(tiltSlope, up);
    KERNEL.scale(-1f / volume, up, 0, up, 0, LANES);
    repeatFirstRow(up);
    KERNEL.add(tiltSlope, 0, up, 0, tiltSlope, 0, up.length);
  }

  /** For a change that leaves the sum of the angles alone. */
  @Override
  public void tangent(Rows fieldTangent, Rows featuresTangent) {
    KERNEL.multiply(tiltSlope, 0, fieldTangent, 0, up, 0, up.length);
    sumIntoFirstRow(up, down);
    for (int i = 0; i < angle.length; i++) {
      respond(
          i,
          fieldTangent.get(i),
          down.get(i % LANES),
          featuresTangent,
          i / LANES * COUNT * LANES + i % LANES);
    }
  }

  @Override
  public void response(int source, int site, int displacement, Rows out) {
    float seed = (displacement == 0 ? 1 : 0) - 1f / volume;
    for (int lane = 0; lane < LANES; lane++) {
      respond(site * LANES + lane, seed, tiltSlope.get(source * LANES + lane), out, lane);
    }
  }

  private void respond(int i, float angleChange, float tiltChange, Rows out, int at) {
    float oddsChange = steepness.get(i) * angleChange + tiltChange;
    out.set(at, angleChange - TURN * bump.get(i) * oddsChange);
    out.set(at + LANES, BUMP_GAIN * bumpSlope.get(i) * oddsChange);
    out.set(at + 2 * LANES, tiltChange);
  }

  private static void sumIntoFirstRow(Rows terms, Rows out) {
    KERNEL.copy(terms, 0, out, 0, LANES);
    for (int at = LANES; at < terms.length; at += LANES) {
      KERNEL.add(out, 0, terms, at, out, 0, LANES);
    }
  }

  private static void repeatFirstRow(Rows rows) {
    KERNEL.spread(rows, 0, 0, rows.length / LANES, rows, 0, LANES);
  }

  @Override
  public boolean reaches(int displacement) {
    return true;
  }
}
