package org.latdiff.report.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.EnsembleMeta;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.ShippedModels;
import tools.jackson.databind.JsonNode;

/**
 * The commands that make a report's ensembles again, each after those that make its inputs. A
 * request knows an input only by its checksum, so that is looked for among the ensembles and beside
 * them.
 */
final class Recipe {
  private final List<Source> sources;
  private final Set<Path> nearby = new LinkedHashSet<>();
  private final Set<String> lines = new LinkedHashSet<>();
  private final Set<String> caveats = new LinkedHashSet<>();

  Recipe(List<Source> sources) {
    this.sources = sources;
    for (Source source : sources) {
      Stream.concat(Stream.of(source.directory()), source.model().filter(Files::exists).stream())
          .flatMap(Source::beside)
          .forEach(nearby::add);
    }
    sources.forEach(source -> addEnsemble(source.directory(), source.ensemble().request()));
  }

  /** Lines for a shell. */
  List<String> lines() {
    return List.copyOf(lines);
  }

  /** Each reason why they would not give the same bytes. */
  List<String> caveats() {
    return List.copyOf(caveats);
  }

  private void addEnsemble(Path directory, JsonNode request) {
    String output = word(directory);
    String command = request.path("command").asString("");
    if (command.equals("generate")) {
      lines.add(Commands.of(request, List.of(), output));
    } else if (command.equals("sample")) {
      String model = model(request.path("model_sha256"), "MODEL", "drew " + directory);
      List<String> inputs = new ArrayList<>(List.of(model));
      request.path("at").forEachEntry((name, x) -> inputs.addAll(List.of("--at", name + "=" + x)));
      lines.add(Commands.of(request, inputs, output));
    } else if (command.equals("resample") && request.size() == 2) {
      String digest = request.path("ensemble_sha256").asString("");
      String draws = ensemble(digest, "DRAWS", "the draws behind " + directory);
      lines.add(Commands.line("measure", draws, "--save-chain", output));
    } else {
      caveats.add(noCommand(directory));
    }
  }

  private void addModel(Path file) {
    ModelFile.Stored stored = ModelFile.read(file);
    JsonNode request = stored.request();
    if (!request.path("command").asString("").equals("train")) {
      caveats.add(noCommand(file));
      return;
    }
    String what = "the fields of " + stored.model().describe() + " that trained " + file;
    List<String> digests = stored.ensembles();
    List<String> inputs = new ArrayList<>();
    for (String digest : digests) {
      String number = digests.size() == 1 ? "" : "_" + (inputs.size() + 1);
      inputs.add(ensemble(digest, "TRAINING_ENSEMBLE" + number, what));
    }
    JsonNode start = request.path("start_sha256");
    if (!start.asString("").isEmpty()) {
      inputs.addAll(List.of("--from", model(start, "START_MODEL", file + " started from")));
    }
    lines.add(Commands.of(request, inputs, word(file)));
    if (request.path("settings").path("minutes").isNumber()) {
      caveats.add(file + " was trained by the clock, so training again gives another model.");
    }
  }

  /** What to call the ensemble that a request read, whose own commands are added first. */
  private String ensemble(String digest, String otherwise, String what) {
    for (Source source : sources) {
      if (source.ensemble().digest().equals(digest)) {
        addEnsemble(source.directory(), source.ensemble().request());
        return word(source.directory());
      }
    }
    for (Path directory : nearby) {
      Path meta = directory.resolve(EnsembleMeta.FILE);
      if (Source.hasDigest(meta, digest)) {
        addEnsemble(directory, Json.read(meta).path("request"));
        return word(directory);
      }
    }
    return missing(otherwise, what);
  }

  /** The same for a model. */
  private String model(JsonNode checksum, String otherwise, String role) {
    String digest = checksum.asString("");
    for (String name : ShippedModels.names()) {
      if (Disk.digest(ShippedModels.bytes(name)).equals(digest)) {
        return name;
      }
    }
    Optional<Path> file =
        Stream.concat(
                sources.stream().flatMap(source -> source.model().stream()),
                nearby.stream().filter(Source::isModel))
            .filter(path -> Source.hasDigest(path, digest))
            .findFirst();
    file.ifPresent(this::addModel);
    return file.map(Recipe::word).orElseGet(() -> missing(otherwise, "the model that " + role));
  }

  private String missing(String placeholder, String what) {
    caveats.add(placeholder + " stands for " + what + ", which the report did not find beside it.");
    return placeholder;
  }

  private static String noCommand(Path work) {
    return work + " does not record a command that makes it, so start from a copy of it.";
  }

  /** So that no name passes for a flag. */
  private static String word(Path path) {
    return (path.toString().startsWith("-") ? "./" : "") + path;
  }
}
