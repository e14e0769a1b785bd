package org.latdiff.io;

import java.nio.file.Path;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.Request;
import org.latdiff.io.internal.store.ShippedModels;

/** Models as single safetensors files. */
public final class ModelFiles {
  private ModelFiles() {}

  /**
   * Reads a model.
   *
   * @throws BadInputException if the file is missing, damaged, or not a latdiff model
   */
  public static Model read(Path file) {
    return ModelFile.read(file).model();
  }

  /**
   * One of the models that come with latdiff, by its name in {@code latdiff models}.
   *
   * @throws BadInputException if there is none of that name; its message lists them
   */
  public static Model shipped(String name) {
    return ModelFile.decode(ShippedModels.bytes(name), Path.of(name)).model();
  }

  /**
   * Writes a model to a new file.
   *
   * @throws BadInputException if the file exists
   * @throws UncheckedIOException if writing fails
   */
  public static void write(Model model, Path file) {
    Disk.requireNew(file);
    ModelFile.write(TrainedModel.of(model), Request.of("write"), file);
  }
}
