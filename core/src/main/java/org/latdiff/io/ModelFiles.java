package org.latdiff.io;

import java.nio.file.Files;
import java.nio.file.Path;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.Model;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.io.internal.ModelFormat;
import org.latdiff.io.internal.Request;

/** Models as single safetensors files. */
public final class ModelFiles {
  private ModelFiles() {}

  /**
   * Reads a model.
   *
   * @throws BadInputException if the file is missing, damaged, or not a latdiff model
   */
  public static Model read(Path file) {
    return ModelFormat.read(file).model();
  }

  /**
   * Writes a model to a new file.
   *
   * @throws BadInputException if the file exists
   * @throws UncheckedIOException if writing fails
   */
  public static void write(Model model, Path file) {
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists already; choose another name, or delete it");
    }
    ModelFormat.write(TrainedModel.of(model), Request.of("write"), file);
  }
}
