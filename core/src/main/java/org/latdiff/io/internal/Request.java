package org.latdiff.io.internal;

import java.nio.file.Path;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.theory.Theory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Everything that decides the bytes of an output, and nothing else. It is stored with the output,
 * so that the same command given again can be told from a different one.
 */
public final class Request {
  private final ObjectNode entries;

  private Request(ObjectNode entries) {
    this.entries = entries;
  }

  /** A request with nothing in it but the name of its command. */
  public static Request of(String command) {
    return new Request(Json.object().put("command", command));
  }

  /** This request with one more entry. */
  public Request with(String key, Object value) {
    return new Request(entries.deepCopy().set(key, Json.tree(value)));
  }

  /** This request with the theory, its lattice and its couplings. */
  public Request with(Theory theory) {
    return with("theory", theory.name())
        .with("lattice", theory.lattice().extents())
        .with("couplings", theory.couplings());
  }

  JsonNode tree() {
    return entries.deepCopy();
  }

  /** Refuses to touch an output that another request made or began. */
  void checkMade(JsonNode stored, Path output) {
    if (!entries.equals(stored)) {
      throw new BadInputException(
          output
              + " holds other work ("
              + difference("", stored, entries)
              + "); choose another -o, or delete it");
    }
  }

  private static String difference(String key, JsonNode stored, JsonNode wanted) {
    if (stored.isObject() && wanted.isObject()) {
      for (Map.Entry<String, JsonNode> entry : wanted.properties()) {
        if (!entry.getValue().equals(stored.path(entry.getKey()))) {
          return difference(entry.getKey(), stored.path(entry.getKey()), entry.getValue());
        }
      }
    }
    if (key.isEmpty() || key.endsWith("sha256")) {
      return key.isEmpty()
          ? "made by another command"
          : "made from another " + key.replace("_sha256", "");
    }
    return "its " + key + " is " + shown(stored) + ", not " + shown(wanted);
  }

  private static String shown(JsonNode value) {
    return value.isNull() || value.isMissingNode() ? "the default" : value.toString();
  }
}
