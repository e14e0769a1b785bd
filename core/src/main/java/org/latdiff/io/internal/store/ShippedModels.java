package org.latdiff.io.internal.store;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.latdiff.BadInputException;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Resources;
import org.latdiff.util.internal.Text;

/**
 * The models in the theories' folders. {@code models/train} makes them, and lists each with its ESS
 * in {@code models/ess.txt} there.
 */
public final class ShippedModels {
  private record Listing(Class<?> beside, double ess) {}

  private static final Map<String, Listing> LISTINGS = new LinkedHashMap<>();

  static {
    for (TheoryPlugin plugin : TheoryPlugin.all()) {
      Class<?> beside = plugin.getClass();
      if (beside.getResource("models/ess.txt") != null) {
        Resources.text(beside, "models/ess.txt")
            .lines()
            .map(line -> line.split(" ", 2))
            .forEach(
                words -> LISTINGS.put(words[0], new Listing(beside, Double.parseDouble(words[1]))));
      }
    }
  }

  private ShippedModels() {}

  /** In the order in which to list them. */
  public static List<String> names() {
    return List.copyOf(LISTINGS.keySet());
  }

  /** The ESS of a model with default settings on its own lattice. */
  public static double ess(String name) {
    return listing(name).ess();
  }

  /** A model's file, or a refusal. */
  public static byte[] bytes(String name) {
    return Resources.bytes(listing(name).beside(), "models/" + name + ".safetensors");
  }

  private static Listing listing(String name) {
    return Optional.ofNullable(LISTINGS.get(name))
        .orElseThrow(() -> new BadInputException(Text.unknown("model", name, names())));
  }
}
