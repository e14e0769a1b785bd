package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.internal.network.layers.Parameters;
import org.latdiff.internal.network.score.Architecture;
import org.latdiff.internal.util.Sums;
import org.latdiff.internal.util.Text;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.Safetensors;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.theory.Theory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** A model as a safetensors file: one tensor for each matrix, and all else in the metadata. */
public final class ModelFormat {
  private static final String FORMAT = "latdiff model";
  private static final int VERSION = 1;

  /** Safetensors metadata holds only text, so the description is JSON under this one key. */
  private static final String KEY = "latdiff";

  /** A model, the request that made it, and the SHA-256 of its file. */
  public record Stored(TrainedModel model, JsonNode request, String digest) {}

  private record StoredProcess(
      Noise noise, String domain, double strength, double spread, double stiffness) {}

  private ModelFormat() {}

  /** Writes the file in one step. */
  public static void write(TrainedModel model, Request request, Path file) {
    ObjectNode tree = Envelope.of(FORMAT, VERSION, model.theory());
    NoiseProcess process = model.process();
    tree.set(
        "process",
        Json.tree(
            new StoredProcess(
                process.noise(),
                process.chart().view().word(),
                process.strength(),
                process.spread(),
                process.stiffness())));
    tree.set("network", Json.tree(model.architecture()));
    tree.set("training", Json.tree(model.training()));
    tree.set("request", request.tree());
    float[] weights = model.weights();
    Map<String, Safetensors.Tensor> tensors = new LinkedHashMap<>();
    for (Parameters.Tensor tensor :
        TrainedModel.layout(model.theory(), model.process(), model.architecture()).tensors()) {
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

  private static byte[] finishedBytes(Path file) {
    if (!Files.exists(file) && Files.exists(ModelOutput.checkpointOf(file))) {
      throw new BadInputException(
          file + " is unfinished; give the train command that began it again, and it will go on");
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
        && !Files.exists(ModelOutput.checkpointOf(fileOrName))) {
      throw new BadInputException(
          Text.unknown("model", name, ShippedModels.names()) + ", or a file that train wrote");
    }
    return finishedBytes(fileOrName);
  }

  /** Reads the contents of a file, which refusals name. */
  public static Stored decode(byte[] bytes, Path file) {
    Safetensors contents = Safetensors.decode(bytes, file);
    JsonNode tree = Json.parse(contents.metadata().getOrDefault(KEY, "{}"), file);
    Theory theory = Envelope.open(tree, FORMAT, VERSION, file);
    StoredProcess stored = Json.convert(tree.path("process"), StoredProcess.class, file);
    NoiseProcess process =
        new NoiseProcess(
            stored.noise(),
            NoiseProcess.chart(stored.noise(), theory),
            stored.strength(),
            stored.spread(),
            stored.stiffness());
    if (!stored.domain().equals(process.chart().view().word())) {
      throw Disk.damaged(file, "its noise process does not suit its theory");
    }
    Architecture architecture = Json.convert(tree.path("network"), Architecture.class, file);
    architecture.checkRunsOn(theory.lattice(), theory.lattice());
    TrainingRecord training = Json.convert(tree.path("training"), TrainingRecord.class, file);
    float[] weights = weights(TrainedModel.layout(theory, process, architecture), contents, file);
    return new Stored(
        new TrainedModel(theory, process, architecture, weights, training),
        tree.path("request"),
        Disk.digest(bytes));
  }

  private static float[] weights(Parameters layout, Safetensors contents, Path file) {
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
