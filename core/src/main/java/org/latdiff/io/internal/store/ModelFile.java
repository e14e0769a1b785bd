package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.Safetensors;
import org.latdiff.io.internal.format.ModelV1;
import org.latdiff.network.internal.layers.Parameters;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A model as a safetensors file: one tensor for each matrix, and all else in the metadata. */
public final class ModelFile {

  /** Safetensors metadata holds only text, so the description is JSON under this one key. */
  private static final String KEY = "latdiff";

  /** A model, the request that made it, and the SHA-256 of its file. */
  public record Stored(TrainedModel model, JsonNode request, String digest) {
    /** The SHA-256 of each ensemble that it was trained on. */
    public List<String> ensembles() {
      JsonNode digests = request.path("ensemble_sha256");
      return (digests.isArray() ? digests.valueStream() : Stream.of(digests))
          .map(digest -> digest.asString(""))
          .toList();
    }
  }

  private ModelFile() {}

  /** Writes the file in one step. */
  public static void write(TrainedModel model, Request request, Path file) {
    write(
        ModelV1.tree(model).set("request", request.tree()),
        model.layout().repeated(model.span().terms()),
        model.weights(),
        file);
  }

  /** Writes any network, with its description. */
  static void write(ObjectNode tree, Parameters layout, float[] weights, Path file) {
    Map<String, Safetensors.Tensor> tensors = new LinkedHashMap<>();
    for (Parameters.Tensor tensor : layout.tensors()) {
      float[] values =
          Arrays.copyOfRange(weights, tensor.offset(), tensor.offset() + tensor.size());
      tensors.put(
          tensor.name(), new Safetensors.Tensor(List.of(tensor.rows(), tensor.columns()), values));
    }
    Disk.writeAtomically(file, new Safetensors(Map.of(KEY, Json.compact(tree)), tensors).encode());
  }

  /** Reads the file, or refuses it. */
  public static Stored read(Path file) {
    return decode(finishedBytes(file), file);
  }

  static Path checkpointOf(Path file) {
    return Disk.sibling(file, ".checkpoint");
  }

  static byte[] finishedBytes(Path file) {
    if (!Files.exists(file) && Files.exists(checkpointOf(file))) {
      throw new BadInputException(
          file + " is unfinished; give the command that began it again, and it will go on");
    }
    return Safetensors.bytesOf(file);
  }

  /** A file, or if there is none of that name, a shipped model. */
  public static Stored open(Path fileOrName) {
    return decode(bytesOf(fileOrName), fileOrName);
  }

  /** The contents of what {@link #open} reads. */
  public static byte[] bytesOf(Path fileOrName) {
    String name = fileOrName.toString();
    if (!Files.isRegularFile(fileOrName) && ShippedModels.names().contains(name)) {
      return ShippedModels.bytes(name);
    }
    if (!Files.exists(fileOrName)
        && name.matches("[\\w-]+")
        && !Files.exists(checkpointOf(fileOrName))) {
      throw new BadInputException(
          Text.unknown("model", name, ShippedModels.names()) + ", or a file that train wrote");
    }
    return finishedBytes(fileOrName);
  }

  /** Reads the contents of a file, which refusals name. */
  public static Stored decode(byte[] bytes, Path file) {
    Safetensors contents = Safetensors.decode(bytes, file);
    JsonNode tree = description(contents, file);
    return new Stored(
        ModelV1.read(tree, layout -> weights(layout, contents, file), file),
        tree.path("request"),
        Disk.digest(bytes));
  }

  static JsonNode description(Safetensors contents, Path file) {
    return Json.parse(contents.metadata().getOrDefault(KEY, "{}"), file);
  }

  static float[] weights(Parameters layout, Safetensors contents, Path file) {
    if (contents.tensors().size() != layout.tensors().size()) {
      throw Disk.damaged(file, "its tensors are not those of its network");
    }
    float[] weights = new float[layout.size()];
    for (Parameters.Tensor tensor : layout.tensors()) {
      Safetensors.Tensor stored = contents.tensors().get(tensor.name());
      if (stored == null || !stored.shape().equals(List.of(tensor.rows(), tensor.columns()))) {
        throw Disk.damaged(
            file, "the tensor '" + tensor.name() + "' is missing or has the wrong shape");
      }
      if (!Double.isFinite(Sums.total(Sums.widened(stored.values())))) {
        throw Disk.damaged(file, "the tensor '" + tensor.name() + "' holds a NaN or an infinity");
      }
      System.arraycopy(stored.values(), 0, weights, tensor.offset(), tensor.size());
    }
    return weights;
  }
}
