package org.latdiff.theory.internal;

import java.util.Arrays;
import java.util.Optional;
import org.latdiff.Warning;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** Regions of the fields between which local updates move slowly or never. */
public interface Sectors {
  /** The label of the sector that a field is in, or some figure that tells sectors apart. */
  double of(double[] field);

  /** A warning if the sectors of some fields, in the order of their chain, leave others out. */
  Optional<Warning> doubt(double[] visited);

  /** The two signs of a real field. */
  record Signs() implements Sectors {
    /** The code of its warning. */
    public static final String CODE = "one-sign";

    @Override
    public double of(double[] field) {
      return Math.signum(Sums.total(field));
    }

    @Override
    public Optional<Warning> doubt(double[] visited) {
      long positive = Arrays.stream(visited).filter(sign -> sign > 0).count();
      if (visited.length < 16
          || Math.min(positive, visited.length - positive) >= 0.03 * visited.length) {
        return Optional.empty();
      }
      return Optional.of(
          Warning.doubt(
                  CODE,
                  Text.format(
                      "the data have one sign of the magnetization M only (%d of %d fields are"
                          + " positive), so odd observables are wrong and a network that is not odd"
                          + " would miss a sector; flip the sign of half the fields",
                      positive, visited.length))
              .with("positive", (double) positive));
    }
  }
}
