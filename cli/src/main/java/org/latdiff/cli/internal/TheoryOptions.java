package org.latdiff.cli.internal;

import java.math.BigDecimal;
import java.util.Map;
import java.util.Objects;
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
  @Option(
      names = "--theory",
      paramLabel = "NAME",
      description = "phi4, u1, toy, or the name of your own.")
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

  @Option(
      names = "--coupling",
      paramLabel = "NAME=X",
      description = "A coupling of your own theory; may be repeated.")
  private @Nullable Map<String, Double> others;

  /** Any one theory of the given name. */
  Theory example() {
    if (name == null) {
      throw new BadInputException(
          "no theory is named; give one of " + String.join(", ", Theories.names()));
    }
    return Theories.example(name);
  }

  Optional<Lattice> lattice() {
    return Optional.ofNullable(lattice).map(Lattice::parse);
  }

  /** Replaces the lattice or a coupling. */
  void replace(String key, String value) {
    if (key.equals("lattice")) {
      lattice = value;
      return;
    }
    Map<String, Double> all = couplings();
    try {
      all.put(key, new BigDecimal(value).doubleValue());
    } catch (NumberFormatException e) {
      throw new BadInputException(key + " is '" + value + "'; give a number", e);
    }
    kappa = all.remove("kappa");
    lambda = all.remove("lambda");
    beta = all.remove("beta");
    mass2 = all.remove("mass2");
    others = all.isEmpty() ? null : all;
  }

  Theory theory() {
    return Theories.create(example().name(), lattice().orElse(Lattice.of()), couplings());
  }

  Map<String, Double> couplings() {
    Map<String, Double> couplings = new TreeMap<>(Objects.requireNonNullElse(others, Map.of()));
    Optional.ofNullable(kappa).ifPresent(value -> couplings.put("kappa", value));
    Optional.ofNullable(lambda).ifPresent(value -> couplings.put("lambda", value));
    Optional.ofNullable(beta).ifPresent(value -> couplings.put("beta", value));
    Optional.ofNullable(mass2).ifPresent(value -> couplings.put("mass2", value));
    return couplings;
  }
}
