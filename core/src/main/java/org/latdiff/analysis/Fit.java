package org.latdiff.analysis;

import java.util.List;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.fit.CorrelatorFit;
import org.latdiff.stats.Estimate;

/**
 * The lightest state of a correlator, which adds A exp(−m t) to it, and on a period T also ±A
 * exp(−m (T − t)). Unless it was told the times and the states, it is an average over many fits.
 */
public final class Fit {
  private final CorrelatorFit fit;

  Fit(CorrelatorFit fit) {
    this.fit = fit;
  }

  /** m. Its value is NaN if there is no signal, and its error if there is no plateau. */
  public Estimate mass() {
    return fit.mass().estimate();
  }

  /** A. */
  public Estimate amplitude() {
    return fit.amplitude().estimate();
  }

  /** χ² over the degrees of freedom, of the fit with the largest weight. */
  public double chi2PerDof() {
    return fit.best().map(best -> best.goodness().perDegree()).orElse(Double.NaN);
  }

  /** The chance that a right model has a larger χ² than that fit. */
  public double pValue() {
    return fit.best().map(best -> best.goodness().p()).orElse(Double.NaN);
  }

  /** The correlator at a time, as that fit has it. */
  public double curve(int time) {
    return fit.best().map(best -> best.curve(time)).orElse(Double.NaN);
  }

  /** The warnings of the ensemble and of the fit. Read them before quoting a number. */
  public List<Warning> checks() {
    return fit.checks();
  }

  /** Whether none of them casts doubt on the numbers. */
  public boolean trusted() {
    return Warning.trusted(checks());
  }

  @Override
  public String toString() {
    return "m = " + mass() + ", A = " + amplitude();
  }
}
