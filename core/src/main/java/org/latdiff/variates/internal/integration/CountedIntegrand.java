package org.latdiff.variates.internal.integration;

/** An integrand that says each row took one second, so that no result depends on the clock. */
record CountedIntegrand(Integrand timed) implements Integrand {
  @Override
  public int chains() {
    return timed.chains();
  }

  @Override
  public int sites() {
    return timed.sites();
  }

  @Override
  public int fewest() {
    return timed.fewest();
  }

  @Override
  public Batch next(boolean withVariates) {
    double[][][] rows = timed.next(withVariates).rows();
    return new Batch(rows, (double) rows.length * chains(), 0);
  }
}
