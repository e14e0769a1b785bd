package org.latdiff.theories.internal.u1;

import java.util.Arrays;
import java.util.Optional;
import org.latdiff.Warning;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.theory.internal.gauge.FluxShift;
import org.latdiff.util.internal.Text;

/**
 * The sectors of magnetic flux above two dimensions. A sound chain may never leave flux 0, so a
 * field is known by how much one unit more or less would lower its action.
 */
record FluxSectors(FluxShift shift) implements Sectors {
  /**
   * Each of at most 12 shifts has ⟨exp(fall)⟩ = 1. So by Markov's inequality sound fields pass this
   * less than once in 10⁴ tries, however they are correlated.
   */
  private static final double LARGEST_MEAN = 12e4;

  @Override
  public double of(double[] links) {
    double fall = Double.NEGATIVE_INFINITY;
    for (int mu = 0; mu < shift.lattice().dimension(); mu++) {
      for (int nu = mu + 1; nu < shift.lattice().dimension(); nu++) {
        fall =
            Math.max(fall, Math.max(shift.fall(links, mu, nu, 1), shift.fall(links, mu, nu, -1)));
      }
    }
    return fall;
  }

  @Override
  public Optional<Warning> doubt(double[] falls) {
    if (Arrays.stream(falls).map(StrictMath::exp).average().orElse(0) < LARGEST_MEAN) {
      return Optional.empty();
    }
    double fall = Arrays.stream(falls).max().orElseThrow();
    return Optional.of(
        Warning.doubt(
                "frozen-flux",
                Text.format(
                    "the fields are stuck with a magnetic flux: one unit less would lower the"
                        + " action by up to %.0f; make them again with moves between fluxes, as"
                        + " generate does",
                    fall))
            .with("fall", fall));
  }
}
