package org.latdiff.theory.internal.gauge;

import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.latdiff.Warning;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Sectors;
import org.latdiff.util.internal.Text;

/**
 * The sectors of the topological charge Q.
 *
 * @param meanSquareCharge gives ⟨Q²⟩, or a value below it
 */
public record ChargeSectors(Theory theory, DoubleSupplier meanSquareCharge) implements Sectors {
  private static final int FEW_CHANGES = 10;

  @Override
  public double of(double[] links) {
    return PlanarAngles.charge(theory, links);
  }

  @Override
  public Optional<Warning> doubt(double[] charges) {
    long changes =
        IntStream.range(1, charges.length).filter(n -> charges[n] != charges[n - 1]).count();
    double meanSquare = meanSquareCharge.getAsDouble();
    // Where Q is rarely anything but 0, few changes are what independent fields would show too.
    double expected = charges.length * Math.min(0.5, meanSquare);
    if (changes >= Math.min(FEW_CHANGES, expected / 5 - 1) && (changes > 0 || charges[0] == 0)) {
      return Optional.empty();
    }
    return Optional.of(
        Warning.doubt(
                "frozen-topology",
                Text.format(
                    "the topology is frozen: Q changes %d times in %d fields, so a model would miss"
                        + " sectors; make the data with moves between them, as generate does",
                    changes, charges.length))
            .with("changes", (double) changes));
  }
}
