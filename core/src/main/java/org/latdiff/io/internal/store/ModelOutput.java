package org.latdiff.io.internal.store;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.NumericalException;
import org.latdiff.Progress;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.files.Safetensors;
import org.latdiff.network.internal.descent.Adam;
import org.latdiff.network.internal.descent.Checkpoint;
import org.latdiff.network.internal.descent.GaussNewton;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.variates.internal.bases.HeadTraining;
import tools.jackson.databind.JsonNode;

/** Runs training into a file. Until the end a checkpoint lies beside it, for the same request. */
public final class ModelOutput {
  private static final String KEY = "latdiff_checkpoint";

  private static final String AXES = "soap_axes";
  private static final String POLISH = "latdiff_polish";

  private record Header(JsonNode request, int updates, double seconds, LossCurve curve) {}

  private record PolishHeader(int updates, int steps, LossCurve curve) {}

  /** Trains from any checkpoint, has later ones saved, and writes the file. */
  @FunctionalInterface
  private interface Job {
    void run(@Nullable Checkpoint resumed, Consumer<Checkpoint> saver);
  }

  private ModelOutput() {}

  /**
   * Trains the model unless it is there already, and returns whether there was work to do.
   *
   * @param plan called only once the file is known to be free
   */
  public static boolean produce(
      Path file, Request request, Supplier<Training> plan, Progress progress) {
    return produce(file, request, plan, progress, Disk.BETWEEN_SAVES);
  }

  static boolean produce(
      Path file,
      Request request,
      Supplier<Training> plan,
      Progress progress,
      Duration betweenSaves) {
    return produce(
        file,
        request,
        own -> ModelFile.read(own).request(),
        () -> {
          Training training = plan.get();
          return (resumed, saver) ->
              ModelFile.write(training.run(resumed, progress, betweenSaves, saver), request, file);
        });
  }

  /** The same for a model that needs no training. */
  public static boolean produce(Path file, Request request, TrainedModel model) {
    return produce(
        file,
        request,
        own -> ModelFile.read(own).request(),
        () -> (resumed, saver) -> ModelFile.write(model, request, file));
  }

  /** The same for an estimator. */
  public static boolean produce(
      Path file, Request request, HeadTraining training, Progress progress, Duration betweenSaves) {
    return produce(
        file,
        request,
        own -> EstimatorFile.read(own).request(),
        () ->
            (resumed, saver) ->
                EstimatorFile.write(
                    training.run(resumed, progress, betweenSaves, saver), request, file));
  }

  @SuppressWarnings("try")
  private static boolean produce(
      Path file, Request request, Function<Path, JsonNode> requestOf, Supplier<Job> plan) {
    if (isFinished(file, request, requestOf)) {
      return false;
    }
    Path checkpoint = ModelFile.checkpointOf(file);
    Checkpoint resumed = Files.exists(checkpoint) ? read(checkpoint, request) : null;
    Job job = plan.get();
    try (OutputLock lock = OutputLock.onFile(file)) {
      if (isFinished(file, request, requestOf)) {
        return false;
      }
      try {
        job.run(resumed, state -> write(state, request, checkpoint));
      } catch (NumericalException e) {
        // Going on from here would only fail again, and would block a run with a lower rate.
        Disk.delete(checkpoint);
        throw e;
      }
      Disk.delete(checkpoint);
      return true;
    }
  }

  private static boolean isFinished(
      Path file, Request request, Function<Path, JsonNode> requestOf) {
    if (!Files.exists(file)) {
      return false;
    }
    JsonNode stored;
    try {
      stored = requestOf.apply(file);
    } catch (BadInputException e) {
      throw new BadInputException(
          file
              + " exists and is not a sound model file; choose another name for `output`, or delete"
              + " it",
          e);
    }
    request.checkMade(stored, file);
    Disk.delete(ModelFile.checkpointOf(file));
    return true;
  }

  private static void write(Checkpoint state, Request request, Path file) {
    Adam adam = state.optimiser();
    Map<String, String> metadata =
        new TreeMap<>(
            Map.of(
                KEY,
                Json.compact(
                    new Header(request.tree(), adam.updates(), state.seconds(), state.curve()))));
    Map<String, Safetensors.Tensor> tensors = new LinkedHashMap<>();
    BiConsumer<String, float[]> keep =
        (name, array) -> tensors.put(name, new Safetensors.Tensor(List.of(array.length), array));
    keep.accept("weights", adam.values());
    keep.accept("adam_means", adam.means());
    keep.accept("adam_squares", adam.squares());
    if (state.axes().length > 0) {
      keep.accept(AXES, state.axes());
    }
    state
        .polish()
        .ifPresent(
            polish -> {
              metadata.put(
                  POLISH,
                  Json.compact(new PolishHeader(polish.updates(), polish.steps(), polish.curve())));
              keep.accept("polished", polish.optimiser().values());
              keep.accept("direction", polish.optimiser().direction());
            });
    Disk.writeAtomically(file, new Safetensors(metadata, tensors).encode());
  }

  private static Checkpoint read(Path file, Request request) {
    Safetensors contents = Safetensors.read(file);
    Header header =
        Json.convert(
            Json.parse(contents.metadata().getOrDefault(KEY, "{}"), file), Header.class, file);
    request.checkMade(header.request(), file);
    Function<String, float[]> array =
        name ->
            Optional.ofNullable(contents.tensors().get(name))
                .orElseThrow(() -> Disk.damaged(file, "the tensor '" + name + "' is missing"))
                .values();
    return new Checkpoint(
        new Adam(
            array.apply("weights"),
            array.apply("adam_means"),
            array.apply("adam_squares"),
            header.updates()),
        contents.tensors().containsKey(AXES) ? array.apply(AXES) : new float[0],
        header.curve(),
        header.seconds(),
        Optional.ofNullable(contents.metadata().get(POLISH))
            .map(text -> Json.convert(Json.parse(text, file), PolishHeader.class, file))
            .map(
                polish ->
                    new Checkpoint.Polish(
                        new GaussNewton(array.apply("polished"), array.apply("direction")),
                        polish.curve(),
                        polish.updates(),
                        polish.steps())));
  }
}
