package org.latdiff.io.internal.store;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.ensemble.internal.Shard;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.format.Envelope;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Fingerprint;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Everything that decides the bytes of an output, and nothing else. It is stored with the output,
 * so that the same command given again can be told from a different one.
 */
public final class Request {
  static final String FORCES = "forces_sha256";
  private static final String NO_FIELDS = "no_fields";

  private static final List<Setting<?>> OF_TRAINING =
      List.of(
          TrainingSettings.POLISH,
          TrainingSettings.FORCE_BATCH,
          TrainingSettings.OPTIMISER,
          TrainingSettings.LOSS,
          TrainingSettings.C0,
          TrainingSettings.UPDATES,
          TrainingSettings.MINUTES,
          TrainingSettings.BATCH,
          TrainingSettings.LEARNING_RATE,
          TrainingSettings.CONSTANT_RATE);

  /** A setting that format 1 began without is written only if it is given. */
  private static final List<Setting<?>> LATER =
      List.of(
          TrainingSettings.CHANNELS,
          TrainingSettings.POLISH,
          TrainingSettings.FORCE_BATCH,
          TrainingSettings.OPTIMISER);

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

  /** This request with some settings, under a key. Those that are left to be tuned are null. */
  public Request with(String key, Settings settings, List<Setting<?>> which) {
    return with(key, tree(settings, which));
  }

  /** This request with the settings of training. */
  public Request withTraining(Settings settings) {
    ObjectNode tree = Json.object().set("design", tree(settings, Design.OF_MODEL));
    return with("settings", tree.setAll(tree(settings, OF_TRAINING)));
  }

  private static ObjectNode tree(Settings settings, List<Setting<?>> which) {
    ObjectNode tree = Json.object();
    for (Setting<?> setting : which) {
      if (settings.has(setting) || !LATER.contains(setting)) {
        tree.set(
            setting.name().replace('-', '_'), settings.find(setting).map(Json::tree).orElse(null));
      }
    }
    return tree;
  }

  /** A request as an output has it. */
  static Request stored(JsonNode tree) {
    return new Request(tree.deepCopy().asObject());
  }

  /** This request for one shard alone. */
  public Request with(Shard shard) {
    return with(EnsembleMeta.SHARD, shard.toString());
  }

  /** This request for observables and weights, in place of the fields. */
  public Request withoutFields() {
    return with(NO_FIELDS, true);
  }

  /** This request with forces beside the fields, by their checksum. */
  public Request withForces(String digest) {
    return with(FORCES, digest);
  }

  Optional<Shard> shard() {
    return Optional.ofNullable(entries.get(EnsembleMeta.SHARD))
        .map(node -> Shard.parse(node.asString("")));
  }

  boolean keepsFields() {
    return !entries.has(NO_FIELDS);
  }

  /** This request with the theory, its lattice, its couplings and its fingerprint. */
  public Request with(Theory theory) {
    return new Request(
        Envelope.withFingerprint(
            with("theory", theory.name())
                .with("lattice", theory.lattice().extents())
                .with("couplings", theory.couplings())
                .entries,
            theory));
  }

  public JsonNode tree() {
    return entries.deepCopy();
  }

  /** Refuses to touch an output that another request made or began. */
  public void checkMade(JsonNode stored, Path output) {
    if (!exactPart(entries).equals(exactPart(stored))) {
      throw Disk.otherWork(output, difference("", exactPart(stored), exactPart(entries)));
    }
    if (!Envelope.fingerprint(stored).agreesWith(Envelope.fingerprint(entries))) {
      throw Fingerprint.mismatch(output, entries.path("theory").asString(""));
    }
  }

  /** All but the fingerprint, which is compared with a tolerance. */
  static JsonNode exactPart(JsonNode request) {
    return request.isObject()
        ? request.deepCopy().asObject().without(Envelope.FINGERPRINT)
        : request;
  }

  static String difference(String key, JsonNode stored, JsonNode wanted) {
    if (stored.isObject() && wanted.isObject()) {
      for (String name :
          Stream.concat(wanted.propertyNames().stream(), stored.propertyNames().stream())
              .toList()) {
        if (!wanted.path(name).equals(stored.path(name))) {
          return difference(name, stored.path(name), wanted.path(name));
        }
      }
    }
    if (key.isEmpty() || key.endsWith("sha256")) {
      return key.isEmpty()
          ? "made by another command or version"
          : "made from another " + key.replace("_sha256", "");
    }
    return "its " + key + " is " + shown(stored) + ", not " + shown(wanted);
  }

  private static String shown(JsonNode value) {
    return value.isNull() || value.isMissingNode() ? "the default" : value.toString();
  }
}
