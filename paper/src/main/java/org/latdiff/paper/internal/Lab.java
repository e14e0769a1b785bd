package org.latdiff.paper.internal;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.training.Design;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.Request;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.report.internal.figure.Figure;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.U1;
import org.latdiff.util.internal.Text;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.Stages;

/**
 * Where an item gets its ensembles and models, from the work directory if they are there already.
 */
record Lab(
    Path work,
    Context context,
    long seed,
    ReproduceOptions options,
    Budget budget,
    Findings findings) {
  private static final double FINE_TUNING_RATE = 6e-3;

  int threads() {
    return context.threads();
  }

  /** A short name for settings, so that other settings never meet this work. */
  private String tag(Request request, Object... more) {
    Object[] settings =
        Stream.concat(Stream.of(request.tree().path("settings")), Stream.of(more)).toArray();
    return UUID.nameUUIDFromBytes(
            (seed() + Json.compact(settings)).getBytes(StandardCharsets.UTF_8))
        .toString()
        .substring(0, 8);
  }

  private Path generate(String role, Theory theory, Settings settings, int count) {
    Path directory =
        work.resolve(
            Recipe.nameOf(theory)
                + "-"
                + role
                + "-"
                + tag(Request.of("generate").with("settings", settings, HmcJob.OF_CHAINS), count));
    new Stages(context)
        .generation(
            theory,
            settings.with(HmcSettings.N, count).with(JobSettings.SEED, seed + role.hashCode()))
        .into(directory);
    return directory;
  }

  /** HMC that no model has seen. */
  DiskEnsemble testSet(Theory theory, int count) {
    return DiskEnsemble.open(generate("test", theory, Settings.NONE, count));
  }

  /** The paper's plain HMC for autocorrelations: chains of 1000 fields, by 10 steps of 0.1. */
  DiskEnsemble plainChains(Theory theory, int thinning) {
    int chains = options.paper ? 100 : Math.max(1, Math.min(100, budget.draws() / 64));
    return DiskEnsemble.open(
        generate(
            "plain",
            theory,
            Settings.NONE
                .with(HmcSettings.PLAIN, true)
                .with(HmcSettings.STEPS, 10)
                .with(HmcSettings.STEP_SIZE, 0.1)
                .with(HmcSettings.CHAINS, chains)
                .with(HmcSettings.THERMALISATION, 100)
                .with(HmcSettings.THINNING, thinning),
            1000 * chains));
  }

  DiskEnsemble trainingSet(Recipe recipe) {
    return DiskEnsemble.open(trainingPath(recipe));
  }

  /** The paper's size, unless the budget is too small to visit that many fields. */
  private Path trainingPath(Recipe recipe) {
    boolean brief = !options.paper && budget.updates() < 100 && !recipe.isToy();
    return generate(
        "training", recipe.theory(), Settings.NONE, brief ? 1024 : recipe.paperFields());
  }

  private Settings settings(Recipe recipe) {
    Settings design = options.design(recipe);
    if (options.paper) {
      Settings paper = design.with(recipe.paperTraining());
      return options.updates == null
          ? paper
          : paper.with(TrainingSettings.UPDATES, options.updates);
    }
    int updates =
        options.updates != null && !(recipe.isGauge() && recipe.isLarge())
            ? options.updates
            : (int)
                Math.ceil(
                    recipe.share() * Objects.requireNonNullElse(options.updates, budget.updates()));
    return design
        .with(TrainingSettings.UPDATES, recipe.isToy() ? Math.min(16_000, updates) : updates)
        .with(recipe.briefTraining());
  }

  /**
   * Trains a model, unless one is there.
   *
   * @param compared whether it must have exactly the budget's updates; otherwise any with half will
   *     do
   */
  Path modelFile(Recipe recipe, boolean compared) {
    Settings settings = settings(recipe);
    String stem =
        recipe.name()
            + "-"
            + tag(
                Request.of("train")
                    .withTraining(without(settings, List.of(TrainingSettings.UPDATES))))
            + "-";
    Pattern stored = Pattern.compile(Pattern.quote(stem) + "(\\d{1,9})\\.safetensors");
    int wanted = settings.get(TrainingSettings.UPDATES);
    boolean exact = compared || options.paper || options.updates != null;
    OptionalInt best =
        Disk.names(work).stream()
            .map(stored::matcher)
            .filter(Matcher::matches)
            .mapToInt(match -> Integer.parseInt(match.group(1)))
            .filter(updates -> exact ? updates == wanted : 2 * updates >= wanted)
            .max();
    Path file = work.resolve(stem + best.orElse(wanted) + ".safetensors");
    Path start =
        options.paper
            ? null
            : recipe.start().map(smaller -> modelFile(smaller, false)).orElse(null);
    if (best.isEmpty()) {
      new Stages(context)
          .train(
              List.of(trainingPath(recipe)),
              (start == null
                      ? settings
                      : without(settings, Design.OF_MODEL)
                          .with(TrainingSettings.LEARNING_RATE, FINE_TUNING_RATE)
                          .with(JobSettings.FROM, start))
                  .with(JobSettings.SEED, seed),
              file);
    }
    TrainingRecord record = ModelFile.read(file).model().training();
    String network = recipe.isToy() ? "odd MLP" : "U-Net of widths " + options.widths(recipe, "/");
    findings.spent(
        Text.format(
            "%s, %d updates of %d fields",
            start == null
                ? network
                : recipe.isLarge() ? "on 16x16, from that on 8x8" : "from the next β towards 3",
            record.updates(),
            record.batch()));
    return file;
  }

  TrainedModel model(Recipe recipe) {
    return ModelFile.read(modelFile(recipe, false)).model();
  }

  /** The budget's draws. */
  DiskEnsemble draws(Recipe recipe) {
    boolean paperGauge = options.paper && options.draws == null && recipe.theory() instanceof U1;
    return draws(
        modelFile(recipe, false),
        budget.settings(recipe),
        paperGauge ? 8192 : budget.drawsFor(recipe));
  }

  DiskEnsemble draws(Path model, Settings settings) {
    return draws(model, settings, budget.draws());
  }

  DiskEnsemble draws(Path model, Settings settings, int count) {
    Path directory =
        work.resolve(
            String.valueOf(model.getFileName())
                .replace(
                    ".safetensors",
                    "-draws-"
                        + tag(
                            Request.of("sample").with("settings", settings, SamplingJob.OF_SOLVER),
                            count)));
    new Stages(context)
        .sampling(model, settings.with(SamplingSettings.N, count).with(JobSettings.SEED, seed))
        .into(directory);
    String trace =
        settings.has(SamplingSettings.PROBES)
            ? ", " + settings.get(SamplingSettings.PROBES) + " Hutchinson probes"
            : settings.has(SamplingSettings.TRACE) ? ", exact trace" : "";
    findings.spent(
        Text.format(
            "%d draws by %d steps of %s%s",
            count,
            settings.get(SamplingSettings.STEPS),
            Text.word(settings.get(SamplingSettings.SOLVER)),
            trace));
    return DiskEnsemble.open(directory);
  }

  /** Exact estimates, whose warnings go with the item under this label. */
  Summary summary(String label, DiskEnsemble ensemble) {
    Summary summary = Summary.of(ensemble, threads());
    summary.warnings().forEach(warning -> findings.doubt(label, warning));
    return summary;
  }

  /** The training settings among some, less those that are dropped. */
  private static Settings without(Settings settings, Collection<Setting<?>> dropped) {
    return settings.only(
        TrainingSettings.ALL.stream().filter(key -> !dropped.contains(key)).toList());
  }

  /** Gives the item a table, for the caller to fill. */
  Table table(String name, String caption, String... columns) {
    Table table = new Table(name, caption, columns);
    findings.add(table);
    return table;
  }

  /** Gives the item a figure. */
  void figure(String name, String caption, List<? extends Panel> panels) {
    findings.add(Figure.of(name, caption, panels));
  }
}
