package org.latdiff.io.internal.store;

import java.nio.file.Path;
import java.util.Optional;
import org.latdiff.theory.Theory;

/** Those of the shipped models that cover a range of couplings. */
public final class ShippedRanges {
  private ShippedRanges() {}

  /** The name of the one that covers a theory's couplings and dimension, if any does. */
  public static Optional<String> covering(Theory theory) {
    return ShippedModels.names().stream()
        .filter(name -> name.endsWith("-range"))
        .filter(
            name ->
                ModelFile.decode(ShippedModels.bytes(name), Path.of(name)).model().covers(theory))
        .findFirst();
  }
}
