package org.latdiff.workflow.internal.curves;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.latdiff.BadInputException;
import org.latdiff.Progress;
import org.latdiff.Warning;
import org.latdiff.analysis.internal.Summary;
import org.latdiff.analysis.internal.Verdict;
import org.latdiff.analysis.internal.curves.PooledCurve;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.sampling.SamplingJob;
import org.latdiff.ensemble.internal.MemoryEnsemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.io.internal.files.Disk;
import org.latdiff.io.internal.store.ModelFile;
import org.latdiff.mcmc.internal.HmcJob;
import org.latdiff.settings.AnalysisSettings.Estimator;
import org.latdiff.settings.FreeEnergySettings;
import org.latdiff.settings.JobSettings;
import org.latdiff.settings.SamplingSettings;
import org.latdiff.settings.Setting;
import org.latdiff.settings.Settings;
import org.latdiff.settings.TheorySettings;
import org.latdiff.settings.internal.Defaults;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Theories;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Text;
import org.latdiff.variates.internal.integration.Line;
import org.latdiff.variates.internal.integration.ThermodynamicIntegration;
import org.latdiff.variates.internal.integration.Thermodynamics;
import org.latdiff.workflow.Results;
import org.latdiff.workflow.internal.Context;
import org.latdiff.workflow.internal.SettingsFile;
import org.latdiff.workflow.internal.race.Recorded;

/** log Z along one coupling: from a model's pooled draws, or by thermodynamic integration. */
public final class FreeEnergy {
  private final String coupling;
  private final List<Double> values;
  private final Settings settings;
  private final Context context;
  private final Map<String, Double> fixed = new TreeMap<>();
  private final Optional<FreeEnergyCurve.Plotter> plotter;
  private final List<Warning> warnings = new ArrayList<>();

  /** Refuses what it can before any work is done. */
  public FreeEnergy(String coupling, List<Double> values, Settings settings, Context context) {
    Require.inRange("the number of values", values.size(), 1, PooledCurve.MOST_SAMPLES);
    this.coupling = coupling;
    this.values = values.stream().map(value -> Require.finite(coupling, value) + 0.0).toList();
    this.settings = settings;
    this.context = context;
    Require.once(this.values.stream().map(value -> coupling + "=" + Text.number(value)).toList());
    List<String> names = new ArrayList<>(List.of(coupling));
    for (Setting<Map<String, Double>> own :
        List.of(TheorySettings.COUPLINGS, FreeEnergySettings.AT)) {
      fixed.putAll(settings.find(own).orElse(Map.of()));
      names.addAll(settings.find(own).orElse(Map.of()).keySet());
    }
    Require.once(names);
    List<Path> files =
        Stream.of(FreeEnergySettings.CSV, FreeEnergySettings.PLOT)
            .flatMap(output -> settings.find(output).stream())
            .toList();
    Require.once(files.stream().map(file -> file.toAbsolutePath().normalize()).toList());
    this.plotter = settings.find(FreeEnergySettings.PLOT).map(FreeEnergy::plotterFor);
    files.forEach(Disk::requireNew);
  }

  private static FreeEnergyCurve.Plotter plotterFor(Path file) {
    if (!file.toString().matches("(?s).*\\.(svg|pdf)")) {
      throw new BadInputException("`plot` is " + file + "; give a file that ends in .svg or .pdf");
    }
    FreeEnergyCurve.Plotter plotter =
        ServiceLoader.load(FreeEnergyCurve.Plotter.class, FreeEnergy.class.getClassLoader())
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException("`plot` needs latdiff-report on the class path; add it"));
    Optional<String> obstacle = plotter.obstacle();
    if (obstacle.isPresent()) {
      throw new BadInputException(obstacle.get() + ", or leave out `plot`");
    }
    return plotter;
  }

  private Map<String, Double> couplingsAt(double value) {
    Map<String, Double> all = new TreeMap<>(fixed);
    all.put(coupling, value);
    return all;
  }

  /** By chains, for the theory that the settings name. */
  public Results byChains() {
    Defaults.refuse(settings, "a model", SamplingSettings.STEPS);
    if (!settings.has(TheorySettings.THEORY)) {
      throw new BadInputException("give a model, or `theory` to integrate by chains");
    }
    Theory theory =
        SettingsFile.theory(settings.with(TheorySettings.COUPLINGS, couplingsAt(values.get(0))));
    List<Theory> theories = values.stream().map(Line.along(theory, coupling)::at).toList();
    Stream.of(theories.get(0), theories.get(theories.size() - 1))
        .forEach(end -> HmcJob.checkRuns(end, context.threads()));
    ThermodynamicIntegration.Curve curve =
        ThermodynamicIntegration.curve(
            theory,
            coupling,
            values,
            settings.get(FreeEnergySettings.N),
            settings.get(JobSettings.SEED),
            context.threads(),
            context.listener());
    warnings.addAll(Recorded.checksOf(curve.nodes(), "`n`"));
    if (!curve.rough().isEmpty()) {
      warnings.add(
          Warning.doubt(
              "rough-integrand",
              "the energy changes too abruptly for the quadrature near "
                  + Theories.describe(curve.rough().get(0))
                  + ", as at a first-order transition, where chains can stay in the wrong phase;"
                  + " quote nothing beyond it, or take a smaller `lattice`"));
    }
    Map<String, List<String>> checks = new LinkedHashMap<>();
    checks.put(
        "the chains at each node, for their length and their tail",
        List.of(
            "too-short", "too-few", "frozen", "replicas-disagree", "rare-fields", "not-finite"));
    checks.put("the error of the quadrature", List.of("rough-integrand"));
    String start = curve.start().map(Theories::describe).orElse("independent sites");
    return finish(
        new FreeEnergyCurve(
            coupling,
            theories,
            curve.points(),
            Text.format("by chains at %d nodes, integrated from %s", curve.nodes().size(), start)),
        checks,
        "a sector or a phase that every chain misses");
  }

  /** By a model, which draws at each value if it covers a range, and otherwise at its own. */
  public Results byModel(Path file) {
    Defaults.refuse(
        settings,
        "the integration without a model",
        TheorySettings.THEORY,
        TheorySettings.COMPONENTS);
    TrainedModel model = ModelFile.open(file).model();
    if (!Description.of(model.theory()).hasAction()) {
      throw new BadInputException(
          "the action and the couplings of this model lie outside latdiff; sample it, and give"
              + " measure the `action` at each coupling");
    }
    boolean covers = model.range().containsKey(coupling);
    for (double value : covers ? values : List.<Double>of()) {
      model.theoryAt(couplingsAt(value));
    }
    Theory there = model.theoryAt(covers ? couplingsAt(values.get(0)) : fixed);
    Settings sampling =
        settings
            .find(TheorySettings.LATTICE)
            .map(lattice -> settings.with(SamplingSettings.LATTICE, lattice))
            .orElse(settings);
    Theory theory = SamplingJob.target(model.architecture(), there, sampling, context.threads());
    Line line = Line.along(theory, coupling);
    List<Theory> theories = values.stream().map(line::at).toList();
    List<Double> sampled =
        covers
            ? values.stream().sorted().toList()
            : List.of(Theories.coupling(theory.couplings(), coupling));
    context.warnIfEngineIsSlow();
    Map<Double, List<Warning>> found = new TreeMap<>();
    PooledCurve pooled =
        new PooledCurve(
            new PooledCurve.Plan(theory, coupling, sampled, values, List.of()),
            value -> {
              StoredEnsemble draws =
                  draw(model, line.at(value), value, found.size(), sampled.size());
              found.put(value, checksOf(draws));
              return draws;
            },
            context.threads());
    List<Thermodynamics> points = new ArrayList<>();
    for (double value : values) {
      PooledCurve.Point point = pooled.at(value);
      points.add(point.thermodynamics());
      point.doubts().stream()
          .map(FreeEnergy::withoutAt)
          .forEach(found.computeIfAbsent(value, unused -> new ArrayList<>())::add);
    }
    addOnce(found);
    warnings.addAll(pooled.doubts());
    return finish(
        new FreeEnergyCurve(coupling, theories, points, method(sampled, pooled.links())),
        modelChecks(covers, pooled.links()),
        "whether the model misses a region everywhere, which its own draws cannot show; run check"
            + " on an ensemble of the theory");
  }

  private String method(List<Double> sampled, int links) {
    int count = settings.get(FreeEnergySettings.N);
    if (sampled.size() > 1) {
      return Text.format(
          "by %d draws at each point, with %d of %d pairs of neighbours pooled",
          count, links, sampled.size() - 1);
    }
    return Text.format("by %d draws at %s = %s", count, coupling, Text.number(sampled.get(0)));
  }

  private static Map<String, List<String>> modelChecks(boolean covers, int links) {
    Map<String, List<String>> checks = new LinkedHashMap<>();
    checks.put(
        "the weights, for their effective number and their tail",
        List.of("few-samples", "collapsed-ess", "heavy-tail", "rare-fields", "not-finite"));
    checks.put("the solver's error", List.of("solver-error"));
    if (!covers) {
      checks.put("the reach of the draws to each point", List.of("out-of-reach"));
    }
    if (links > 0) {
      checks.put("log Z of neighbours, against their overlap", List.of("points-disagree"));
    }
    return checks;
  }

  /** Each value has a seed of its own, whatever the other values are. */
  private StoredEnsemble draw(TrainedModel model, Theory theory, double value, int done, int all) {
    int count = settings.get(FreeEnergySettings.N);
    Rng random =
        Rng.of(settings.get(JobSettings.SEED), "free energy", Double.doubleToLongBits(value));
    SamplingJob job =
        SamplingJob.plan(
            model,
            theory,
            settings.only(SamplingJob.OF_SOLVER),
            count,
            ((long) random.word() << Integer.SIZE) + random.word(),
            context.threads(),
            Progress.SILENT);
    return MemoryEnsemble.compute(
        job,
        context.threads(),
        (task, own, total) ->
            context.listener().advance(task, (long) done * count + own, (long) all * count));
  }

  private List<Warning> checksOf(StoredEnsemble draws) {
    return new ArrayList<>(
        Summary.of(
                draws, Estimator.REWEIGHTED, List.of(Observable.ACTION_DENSITY), context.threads())
            .warnings());
  }

  /** The way out for measure is none here. */
  private static Warning withoutAt(Warning doubt) {
    String text =
        doubt
            .text()
            .replaceFirst(
                "; keep `at` nearer.*",
                "; take a model for a range of this coupling, or `theory` in place of the model");
    return new Warning(doubt.code(), doubt.severity(), text, doubt.numbers());
  }

  /** Each kind of warning in the words of its first point, with all the points that have it. */
  private void addOnce(Map<Double, List<Warning>> byValue) {
    Map<String, Warning> firsts = new LinkedHashMap<>();
    Map<String, Set<String>> places = new HashMap<>();
    byValue.forEach(
        (value, own) ->
            own.forEach(
                warning -> {
                  String kind = warning.severity() + warning.code();
                  firsts.putIfAbsent(kind, warning);
                  places
                      .computeIfAbsent(kind, unused -> new LinkedHashSet<>())
                      .add(Text.number(value));
                }));
    firsts.forEach(
        (kind, first) -> {
          Set<String> where = places.getOrDefault(kind, Set.of());
          warnings.add(
              first.about("at " + coupling + " = " + Text.some(where.stream(), where.size())));
        });
  }

  /**
   * Holds a curve to any exact one, and saves it.
   *
   * @param checks each with the codes of the doubts by which it fails
   * @param unseen what only an exact solution could show
   */
  private Results finish(FreeEnergyCurve curve, Map<String, List<String>> checks, String unseen) {
    curve.disagreement().ifPresent(warnings::add);
    if (curve.isSolved()) {
      checks.put("log Z, against its exact value", List.of("disagreement"));
    }
    List<String> doubts = warnings.stream().filter(Warning::isDoubt).map(Warning::code).toList();
    checks.values().removeIf(codes -> !Collections.disjoint(codes, doubts));
    Verdict verdict =
        new Verdict(
            List.copyOf(checks.keySet()),
            curve.isSolved() ? List.of() : List.of(unseen),
            curve.isSolved());
    settings
        .find(FreeEnergySettings.CSV)
        .ifPresent(file -> Disk.writeAtomically(file, curve.csv()));
    plotter.ifPresent(own -> own.draw(curve, warnings, settings.get(FreeEnergySettings.PLOT)));
    return curve.results(warnings, verdict, context.wording());
  }
}
