package org.latdiff.theory.internal.update;

/** How far one {@link Update} goes, which is what tuning settles. */
public sealed interface Pace {
  /** Its sweeps, or its steps of molecular dynamics. */
  int steps();

  /** The same with another number of them. */
  Pace withSteps(int count);

  /** That of a local update, which has no step size. */
  record Sweeps(int steps) implements Pace {
    @Override
    public Pace withSteps(int count) {
      return new Sweeps(count);
    }
  }

  /**
   * That of molecular dynamics.
   *
   * @param jitter each trajectory scales its step by a random factor within 1 ± this, so that no
   *     mode comes back to its start every time
   */
  record Trajectory(int steps, double stepSize, double jitter) implements Pace {
    @Override
    public Pace withSteps(int count) {
      return new Trajectory(count, stepSize, jitter);
    }
  }
}
