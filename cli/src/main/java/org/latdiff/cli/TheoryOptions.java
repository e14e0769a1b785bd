package org.latdiff.cli;

import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.lattice.Lattice;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import picocli.CommandLine.Option;

/** The flags that name a theory, and the [theory] table of a settings file. */
final class TheoryOptions {
  @Option(names = "--theory", paramLabel = "NAME", description = "phi4, u1 or toy.")
  private @Nullable String name;

  @Option(names = "--lattice", paramLabel = "L0xL1", description = "Extents, such as 8x8 or 8x8x8.")
  private @Nullable String lattice;

  @Option(
      names = "--kappa",
      paramLabel = "X",
      description = "phi4: twice the usual hopping parameter.")
  private @Nullable Double kappa;

  @Option(names = "--lambda", paramLabel = "X", description = "phi4 and toy: the quartic coupling.")
  private @Nullable Double lambda;

  @Option(names = "--beta", paramLabel = "X", description = "u1: the inverse coupling.")
  private @Nullable Double beta;

  @Option(names = "--mass2", paramLabel = "X", description = "toy: the squared mass.")
  private @Nullable Double mass2;

  Theory theory() {
    if (name == null) {
      throw new BadInputException(
          "no theory is named; give one of " + String.join(", ", Theories.names()));
    }
    Map<String, Double> couplings = new TreeMap<>();
    Optional.ofNullable(kappa).ifPresent(value -> couplings.put("kappa", value));
    Optional.ofNullable(lambda).ifPresent(value -> couplings.put("lambda", value));
    Optional.ofNullable(beta).ifPresent(value -> couplings.put("beta", value));
    Optional.ofNullable(mass2).ifPresent(value -> couplings.put("mass2", value));
    return Theories.create(
        name, lattice == null ? Lattice.of() : Lattice.parse(lattice), couplings);
  }
}
