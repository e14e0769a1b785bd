package org.latdiff.io.internal.store;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Resources;
import org.latdiff.internal.util.Text;

/** The models in the jar. {@code models/train} makes them, and measures the ESS that is listed. */
public final class ShippedModels {
  private static final Map<String, String> ESS = readCatalogue();

  private ShippedModels() {}

  private static Map<String, String> readCatalogue() {
    Map<String, String> entries = new LinkedHashMap<>();
    Resources.text(ShippedModels.class, "models/ess.txt")
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(words -> entries.put(words[0], words[1]));
    return entries;
  }

  /** In the order in which to list them. */
  public static List<String> names() {
    return List.copyOf(ESS.keySet());
  }

  /** The ESS of a model with default settings on its own lattice. */
  public static double ess(String name) {
    return Double.parseDouble(Objects.requireNonNull(ESS.get(name), name));
  }

  /** A model's file, or a refusal. */
  public static byte[] bytes(String name) {
    if (!ESS.containsKey(name)) {
      throw new BadInputException(Text.unknown("model", name, names()));
    }
    return Resources.bytes(ShippedModels.class, "models/" + name + ".safetensors");
  }
}
