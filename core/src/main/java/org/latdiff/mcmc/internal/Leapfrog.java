package org.latdiff.mcmc.internal;

import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.Settings;
import org.latdiff.space.internal.FieldSpace;
import org.latdiff.theory.Theory;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * The molecular dynamics of one trajectory.
 *
 * @param jitter each trajectory scales its step by a random factor within 1 ± this, so that no mode
 *     comes back to its start every time
 */
public record Leapfrog(int steps, double stepSize, double jitter) {
  private static final double TUNED_JITTER = 0.2;
  private static final int MOST_STEPS = 1000;

  /** With the settings' own values where they have any, and a trajectory of about this length. */
  static Leapfrog of(Settings settings, double tunedStepSize, double length) {
    double stepSize = settings.find(HmcSettings.STEP_SIZE).orElse(tunedStepSize);
    int steps = settings.find(HmcSettings.STEPS).orElse(stepsFor(length, stepSize));
    return new Leapfrog(steps, stepSize, settings.has(HmcSettings.STEP_SIZE) ? 0 : TUNED_JITTER);
  }

  /** For warm-up, which must get away from any start whatever the settings say. */
  static Leapfrog warmUp(double stepSize, double length) {
    return new Leapfrog(stepsFor(length, stepSize), stepSize, TUNED_JITTER);
  }

  /** This many of its trajectories in one. */
  Leapfrog longer(int times) {
    return new Leapfrog(times * steps, stepSize, jitter);
  }

  /** For an update that has steps but no step size. */
  static Leapfrog sweeps(int count) {
    return new Leapfrog(count, 0, 0);
  }

  /** The step of one trajectory. */
  double jittered(Rng random) {
    return stepSize * random.uniform(1 - jitter, 1 + jitter);
  }

  private static int stepsFor(double length, double stepSize) {
    return (int) Math.max(1, Math.min(MOST_STEPS, Math.round(length / stepSize)));
  }

  /** Moves the field and its momentum along the trajectory; {@code force} is scratch. */
  void integrate(
      Theory theory,
      FieldSpace space,
      double[] field,
      double[] momentum,
      double[] force,
      Rng random) {
    double h = jittered(random);
    space.step(h / 2, momentum, field);
    for (int step = 1; step <= steps; step++) {
      theory.force(field, force);
      Sums.addScaled(h, force, momentum);
      space.step(step < steps ? h : h / 2, momentum, field);
    }
  }
}
