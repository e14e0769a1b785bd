package org.latdiff.workflow.internal;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.range.Span;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.diffusion.internal.sampling.Trial;
import org.latdiff.diffusion.internal.training.Training;
import org.latdiff.io.ModelFiles;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.io.internal.store.ModelOutput;
import org.latdiff.io.internal.store.Request;
import org.latdiff.io.internal.store.ShippedModels;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Text;

/**
 * How a run comes by its model: from a range that covers its theory, by training over a range of
 * its own, or by training at its couplings.
 *
 * @param settings those of the run, as {@link #settle} left them
 */
record RunModel(Settings settings) {
  /** Chains that only check a model need fewer fields than those that train one. */
  private static final int FIELDS_TO_CHECK = 4096;

  private static final int FEWEST_FIELDS = 1024;

  /** The shipped ranges that have been read, since a scan asks at every point. */
  private static final Map<String, TrainedModel> RANGES = new ConcurrentHashMap<>();

  /** With a lower ESS, training soon pays for itself. */
  private static final double GOOD_ESS = 0.5;

  /**
   * What was done.
   *
   * @param sawChains whether the model was trained on the run's own chains
   * @param remark says so if the run started from another model
   */
  record Made(boolean sawChains, Optional<String> remark) {}

  /** Some settings, in which a shipped range is named if they ask for no training of their own. */
  static Settings settle(Settings given) {
    Defaults.refuseUnless(
        !given.has(JobSettings.FROM), given, JobSettings.FRESH, "a run without `from`");
    Defaults all = new Defaults(given);
    if (!asksForTraining(given) && !given.has(JobSettings.FRESH)) {
      covering(SettingsFile.theory(given))
          .filter(name -> !given.has(JobSettings.FROM) && canDraw(name, given))
          .ifPresent(name -> all.fill(JobSettings.FROM, name));
    }
    Settings settings = all.settings();
    if (!settings.has(JobSettings.FROM)) {
      return settings;
    }
    Path from = settings.get(JobSettings.FROM);
    boolean shipped = !Files.isRegularFile(from) && ShippedModels.names().contains(from.toString());
    settings = settings.with(JobSettings.FROM, shipped ? from : from.toAbsolutePath().normalize());
    return new RunModel(settings).borrowed().isEmpty() || given.keys().contains(HmcSettings.N)
        ? settings
        : settings.with(HmcSettings.N, FIELDS_TO_CHECK);
  }

  /**
   * Settled settings, and what they may have meant where no range was shipped. A run that was begun
   * in that way goes on with its own training.
   */
  static Stream<Settings> meanings(Settings settled) {
    Optional<Path> shipped = covering(SettingsFile.theory(settled));
    if (shipped.isEmpty()
        || !shipped.equals(settled.find(JobSettings.FROM))
        || asksForTraining(settled)) {
      return Stream.of(settled);
    }
    Settings before = without(settled, JobSettings.FROM);
    return settled.get(HmcSettings.N) == FIELDS_TO_CHECK
        ? Stream.of(before, without(before, HmcSettings.N))
        : Stream.of(before);
  }

  private static Settings without(Settings settings, Setting<?> unwanted) {
    return settings.only(settings.keys().stream().filter(key -> key != unwanted).toList());
  }

  /** The shipped range that covers a theory's couplings and dimension, if any does. */
  private static Optional<Path> covering(Theory theory) {
    return ShippedModels.names().stream()
        .filter(name -> name.endsWith("-range"))
        .filter(
            name ->
                RANGES
                    .computeIfAbsent(name, own -> TrainedModel.of(ModelFiles.shipped(own)))
                    .covers(theory))
        .map(Path::of)
        .findFirst();
  }

  private static boolean asksForTraining(Settings given) {
    return given.has(JobSettings.RANGE) || TrainingSettings.ALL.stream().anyMatch(given::has);
  }

  /** A new model might take a lattice or a solver that this one refuses. */
  private static boolean canDraw(Path model, Settings settings) {
    try {
      new RunModel(settings.with(JobSettings.FROM, model)).check(1);
      return true;
    } catch (BadInputException refused) {
      return false;
    }
  }

  /** The theory on the lattice of a run's draws. */
  Theory drawn() {
    Theory theory = SettingsFile.theory(settings);
    return settings
        .find(SamplingSettings.LATTICE)
        .map(lattice -> TrainedModel.move(theory, lattice))
        .orElse(theory);
  }

  private Optional<ModelFile.Stored> start() {
    return settings.find(JobSettings.FROM).map(ModelFile::open);
  }

  /** The model that may serve as it is. */
  private Optional<ModelFile.Stored> borrowed() {
    return start()
        .filter(
            own -> !asksForTraining(settings) && own.model().covers(SettingsFile.theory(settings)));
  }

  /** Refuses whatever training or sampling would refuse. */
  void check(int threads) {
    Theory theory = SettingsFile.theory(settings);
    List<Theory> points = settings.has(JobSettings.RANGE) ? points() : List.of(theory);
    Optional<TrainedModel> start = start().map(ModelFile.Stored::model);
    Training.Outline model = Training.check(points, settings, start.orElse(null), threads);
    Settings sampling = SamplingJob.complete(settings);
    SamplingJob.target(model.architecture(), theory, sampling, threads);
    SamplingJob.check(model.noise(), sampling);
  }

  /** The theories at which the ensembles of a range are made. */
  private List<Theory> points() {
    Theory theory = SettingsFile.theory(settings);
    Map<String, List<Double>> range = new TreeMap<>(settings.get(JobSettings.RANGE));
    Require.inRange("the number of couplings in `range`", range.size(), 1, 2);
    List<Map<String, Double>> grid = List.of(theory.couplings());
    for (Map.Entry<String, List<Double>> entry : range.entrySet()) {
      String name = entry.getKey();
      List<Double> given = entry.getValue();
      Span.Axis axis = new Span.Axis(name, Collections.min(given), Collections.max(given));
      Theories.checkCouplings(theory, with(theory.couplings(), name, axis.low()));
      double own = Theories.coupling(theory.couplings(), name);
      if (!axis.contains(own)) {
        throw new BadInputException(
            Text.format(
                "the run samples at %s = %s, outside its range of %s; move one of the two",
                name, Text.number(own), axis));
      }
      List<Double> values = given.size() > 2 ? given : between(axis, range.size() == 1 ? 5 : 4);
      Require.inRange("the number of ensembles", grid.size() * values.size(), 1, 1000);
      grid = grid.stream().flatMap(at -> values.stream().map(x -> with(at, name, x))).toList();
    }
    return grid.stream().map(couplings -> theory.with(theory.lattice(), couplings)).toList();
  }

  private static Map<String, Double> with(Map<String, Double> couplings, String name, double x) {
    Map<String, Double> all = new LinkedHashMap<>(couplings);
    all.put(name, x);
    return all;
  }

  /** Chebyshev's nodes, with the inner ones rounded to a thousandth or so of the width. */
  private static List<Double> between(Span.Axis axis, int count) {
    int decimals = 2 - (int) Math.floor(StrictMath.log10(axis.high() - axis.low()));
    List<Double> values = new ArrayList<>(List.of(axis.low(), axis.high()));
    for (int k = 1; k < count - 1; k++) {
      BigDecimal node = BigDecimal.valueOf(axis.crowded(k / (count - 1.0)));
      values.add(k, node.setScale(decimals, RoundingMode.HALF_EVEN).doubleValue());
    }
    return values;
  }

  /** The fields that it generates besides the run's own chains. */
  long moreFields() {
    int count = settings.has(JobSettings.RANGE) ? points().size() : 0;
    return count == 0 ? 0 : (long) count * fieldsInEach(count);
  }

  private int fieldsInEach(int count) {
    int all = settings.get(HmcSettings.N);
    return Math.max(Math.min(all, FEWEST_FIELDS), all / count);
  }

  /** Writes the model, given the run's chains. The ensembles of a range go beside those. */
  Made make(Path chains, Path file, Context context) {
    Stages stages = new Stages(context);
    if (settings.has(JobSettings.RANGE)) {
      stages.train(generate(chains.resolveSibling("range"), stages), settings, file);
      return new Made(false, Optional.empty());
    }
    Optional<ModelFile.Stored> borrowed = borrowed();
    Optional<String> remark = Optional.empty();
    if (borrowed.isPresent()) {
      Theory drawn = drawn();
      TrainedModel model = borrowed.get().model().at(drawn).on(drawn.lattice());
      double ess = Trial.ess(model, drawn);
      boolean good = ess >= GOOD_ESS;
      String text =
          Text.format(
              "%s covers %s with an ESS of about %.2f, so %s",
              settings.get(JobSettings.FROM),
              Theories.describe(drawn),
              ess,
              good ? "nothing is trained" : "training goes on from it");
      remark = Optional.of(text);
      context.listener().note(context.wording().apply(text + "; `fresh` trains a new model"));
      if (good) {
        Request request =
            Request.of("take").with(drawn).with("start_sha256", borrowed.get().digest());
        ModelOutput.produce(file, request, model);
        return new Made(false, remark);
      }
    }
    stages.train(List.of(chains), settings, file);
    return new Made(true, remark);
  }

  private List<Path> generate(Path directory, Stages stages) {
    List<Theory> points = points();
    List<Path> ensembles = new ArrayList<>();
    for (Theory point : points) {
      String name =
          new TreeSet<>(settings.get(JobSettings.RANGE).keySet())
              .stream()
                  .map(key -> key + "-" + Text.number(Theories.coupling(point.couplings(), key)))
                  .collect(Collectors.joining("_"));
      ensembles.add(directory.resolve(name));
      Settings own =
          settings
              .with(HmcSettings.N, fieldsInEach(points.size()))
              .with(JobSettings.SEED, settings.get(JobSettings.SEED) + ensembles.size());
      stages.generation(point, own).into(directory.resolve(name));
    }
    return ensembles;
  }

  /** The settings that draw from the model at the run's couplings. */
  Settings sampling() {
    return settings.has(JobSettings.RANGE)
        ? settings.with(SamplingSettings.AT, SettingsFile.theory(settings).couplings())
        : settings;
  }
}
