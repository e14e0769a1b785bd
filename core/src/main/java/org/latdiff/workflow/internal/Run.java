package org.latdiff.workflow.internal;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Comparison;
import org.latdiff.analysis.internal.CrossCheck;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.analysis.internal.spectrum.Scales;
import org.latdiff.ensemble.internal.MeasuredTable;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.files.Json;
import org.latdiff.io.internal.files.OutputLock;
import org.latdiff.io.internal.files.TextFiles;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.mcmc.internal.HmcPlan;
import org.latdiff.settings.HmcSettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TrainingSettings;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Theories;
import org.latdiff.workflow.Listener;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.results.FitJson;
import org.latdiff.workflow.internal.results.FitText;
import org.latdiff.workflow.internal.results.ResultsJson;
import org.latdiff.workflow.internal.results.ResultsText;
import org.latdiff.workflow.internal.results.StepResults;

/**
 * Generate, train, sample, measure and report, in one directory that keeps its settings.
 *
 * @param toml its settings, with every default written out
 */
public record Run(String toml, Path directory) {
  /** The file in its directory that holds its settings. */
  public static final String SETTINGS = "settings.toml";

  /** The file that is written last, with the JSON of {@code measure}. */
  public static final String RESULTS = "results.json";

  private static final int HELD_OUT = 1024;

  /** The model and the report of the smallest run. */
  private static final double OTHER_BYTES = 1.4e6;

  /** The default sizes that the first release, which knew no polishing, wrote into its runs. */
  private static final Map<Setting<?>, Integer> FIRST_SIZES =
      Map.of(TrainingSettings.WIDTH, 16, TrainingSettings.DEPTH, 3);

  /** The service by which the report, which lies outside the core, joins a run. */
  public interface Reporter {
    /** Writes the report of a run that has its draws. */
    void write(
        Path directory, Path model, Optional<CrossCheck> check, int threads, Listener listener);
  }

  /**
   * Refuses whatever a later stage would refuse, so that no work is wasted; or returns the TOML.
   */
  public static String checked(Settings given, int threads) {
    Theory theory = SettingsFile.theory(given);
    Settings settings = RunModel.settle(given);
    HmcJob.check(settings, settings.get(HmcSettings.N));
    new RunModel(settings).check(threads);
    Stream.of(theory, drawn(settings)).distinct().forEach(each -> HmcJob.checkRuns(each, threads));
    return SettingsFile.text(settings);
  }

  /** The theory on the lattice of a run's draws. */
  public static Theory drawn(Settings settings) {
    return new RunModel(settings).drawn();
  }

  /** About how much it has yet to write. */
  public double bytesLeft() {
    if (Files.exists(directory.resolve(RESULTS))) {
      return 0;
    }
    Settings settings = SettingsFile.parse(SETTINGS, toml);
    double values =
        ((double) settings.get(HmcSettings.N) + new RunModel(settings).moreFields())
                * SettingsFile.theory(settings).fieldSize()
            + ((double) settings.get(SamplingSettings.N) + HELD_OUT) * drawn(settings).fieldSize();
    double logQ = (double) Double.BYTES * settings.get(SamplingSettings.N);
    return Math.max(0, Float.BYTES * values + logQ + OTHER_BYTES - Disk.sizeOfTree(directory));
  }

  /** The directories of the draws and of the chains, within that of a run. */
  public static List<Path> ensemblesIn(Path directory) {
    return List.of(directory.resolve("samples"), directory.resolve("training"));
  }

  /** The directory of the fields that a run's model is checked on. */
  public static Path heldOutIn(Path directory) {
    return directory.resolve("held-out");
  }

  /** Does what is left to do. */
  @SuppressWarnings("try")
  public Results run(Context context) {
    checkFree();
    Disk.requireSpace(directory, bytesLeft());
    try (OutputLock lock = OutputLock.onDirectory(directory)) {
      if (!Files.exists(directory.resolve(SETTINGS))) {
        Disk.writeAtomically(directory.resolve(SETTINGS), toml);
      }
      return stages(
          SettingsFile.parse(SETTINGS, TextFiles.read(directory.resolve(SETTINGS))), context);
    }
  }

  private Results stages(Settings settings, Context context) {
    Path samples = ensemblesIn(directory).get(0);
    Path training = ensemblesIn(directory).get(1);
    Path model = directory.resolve("model.safetensors");
    Stages stages = new Stages(context);
    stages.generation(SettingsFile.theory(settings), settings).into(training);
    RunModel source = new RunModel(settings);
    RunModel.Made made = source.make(training, model, context);
    stages.sampling(model, source.sampling()).into(samples);

    DiskEnsemble draws = DiskEnsemble.open(samples);
    DiskEnsemble chains = DiskEnsemble.open(training);
    Comparison comparison;
    Scales scales;
    try (MeasuredTable table = MeasuredTable.of(draws, context.threads())) {
      Scales.Reader reader = new Scales.Reader(table);
      comparison = Comparison.of(table, chains, reader);
      scales = reader.scales(comparison.reweighted());
    }
    Summary exact = comparison.reweighted();
    Optional<CrossCheck> check =
        exact
            .weights()
            .map(
                drawn -> {
                  DiskEnsemble unseen =
                      unseen(chains, made.sawChains(), draws.theory(), settings, context);
                  return CrossCheck.of(
                      ModelFile.read(model).model(),
                      unseen,
                      HELD_OUT,
                      draws,
                      drawn,
                      Settings.NONE,
                      context.threads(),
                      context.listener());
                });
    List<Warning> doubts = new ArrayList<>(comparison.warnings());
    check.ifPresent(own -> Comparison.addNew(own.warnings(), warning -> warning, doubts));
    Verdict verdict =
        Verdict.of(
                draws,
                doubts,
                comparison.hmc().isPresent(),
                check.map(own -> own.size() + " fields that training never saw"))
            .withVariatesOf(exact);
    Summary doubted = exact.with(doubts);
    Results results =
        StepResults.of(
            doubted,
            made.remark().map(text -> text + "\n\n").orElse("")
                + ResultsText.of(comparison)
                + FitText.of(scales, context.wording())
                + check.map(own -> ResultsText.of(own, exact, draws.theory())).orElse("")
                + ResultsText.of(verdict),
            Json.pretty(
                ResultsJson.of(doubted, Optional.empty(), verdict, context.wording())
                    .setAll(FitJson.of(scales, doubts, context.wording()))
                    .set("check", check.map(ResultsJson::of).orElse(null))));
    String notes =
        results.checks().stream()
            .filter(warning -> !warning.isDoubt())
            .map(warning -> "\nwarning: " + context.wording().apply(warning.text()) + "\n")
            .collect(Collectors.joining());
    Disk.writeAtomically(
        directory.resolve("results.txt"),
        StepResults.judged(results, context.wording()).text() + notes);
    ServiceLoader.load(Reporter.class, Run.class.getClassLoader())
        .forEach(
            reporter ->
                reporter.write(directory, model, check, context.threads(), context.listener()));
    Disk.writeAtomically(directory.resolve(RESULTS), results.json());
    return results;
  }

  /**
   * Chains that the model never saw, on the lattice of the draws and with moves between sectors.
   * They are made afresh unless the run's own will do.
   */
  private DiskEnsemble unseen(
      DiskEnsemble chains, boolean seen, Theory drawn, Settings settings, Context context) {
    boolean alike = Theories.same(chains.theory(), drawn) && !settings.has(HmcSettings.PLAIN);
    if (alike && !seen && chains.size() >= HELD_OUT) {
      return chains;
    }
    Settings fresh =
        Settings.NONE
            .with(HmcSettings.N, HELD_OUT)
            .with(JobSettings.SEED, ~settings.get(JobSettings.SEED));
    HmcPlan plan = (HmcPlan) chains.provenance().plan();
    if (alike && !plan.isInLanes()) {
      // The pilot need not find these again. So few fields would seldom be made in lanes.
      fresh =
          fresh
              .with(settings.only(List.of(HmcSettings.STEPS, HmcSettings.STEP_SIZE)))
              .with(HmcSettings.THINNING, plan.thinning())
              .with(HmcSettings.THERMALISATION, plan.thermalisation());
    }
    new Stages(context.quiet()).generation(drawn, fresh).into(heldOutIn(directory));
    return DiskEnsemble.open(heldOutIn(directory));
  }

  /** The directory must be empty, or hold a run with these very settings. */
  public void checkFree() {
    if (Files.exists(directory.resolve(SETTINGS))) {
      checkSame(toml, TextFiles.read(directory.resolve(SETTINGS)), directory);
    } else {
      Disk.requireOwn(directory, Disk.names(directory), (SETTINGS + Disk.PARTIAL)::equals);
    }
  }

  public static void checkSame(String toml, String stored, Object directory) {
    Settings earlier = SettingsFile.parse(directory + "/" + SETTINGS, stored);
    List<Settings> readings = new ArrayList<>(List.of(earlier));
    if (!stored.contains(TrainingSettings.POLISH.name())) {
      // Such a run goes on with its own sizes, each of which may have been given or left out.
      for (Setting<?> size : earlier.keys()) {
        if (size == TrainingSettings.BATCH || earlier.get(size).equals(FIRST_SIZES.get(size))) {
          for (Settings each : List.copyOf(readings)) {
            readings.add(each.only(each.keys().stream().filter(key -> key != size).toList()));
          }
        }
      }
    }
    Settings asked = SettingsFile.parse(SETTINGS, toml);
    Stream<Settings> meanings =
        earlier.has(JobSettings.FROM) ? Stream.of(asked) : RunModel.meanings(asked);
    if (Collections.disjoint(
        readings.stream().map(Run::essence).toList(), meanings.map(Run::essence).toList())) {
      throw Disk.otherWork(directory, "a run with other settings: see its " + SETTINGS);
    }
  }

  /** Once the training is written out, it no longer matters why no shipped range was taken. */
  private static String essence(Settings settings) {
    return SettingsFile.text(settings.with(JobSettings.FRESH, false));
  }
}
