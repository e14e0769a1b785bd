package org.latdiff.io.internal.store;

import java.nio.file.Path;
import org.latdiff.io.internal.files.Safetensors;
import org.latdiff.io.internal.format.EstimatorV1;
import org.latdiff.variates.internal.bases.Bases;
import org.latdiff.variates.internal.bases.TrainedHeads;
import tools.jackson.databind.JsonNode;

/** An estimator as a safetensors file, laid out as a model's is. */
public record EstimatorFile(TrainedHeads heads, JsonNode request) {
  /** Writes the file in one step. */
  public static void write(TrainedHeads heads, Request request, Path file) {
    ModelFile.write(
        EstimatorV1.tree(heads).set("request", request.tree()),
        Bases.layout(heads.theory(), heads.shape()),
        heads.weights(),
        file);
  }

  /** Reads the file, or refuses it. */
  public static EstimatorFile read(Path file) {
    Safetensors contents = Safetensors.decode(ModelFile.finishedBytes(file), file);
    JsonNode tree = ModelFile.description(contents, file);
    return new EstimatorFile(
        EstimatorV1.read(tree, layout -> ModelFile.weights(layout, contents, file), file),
        tree.path("request"));
  }
}
