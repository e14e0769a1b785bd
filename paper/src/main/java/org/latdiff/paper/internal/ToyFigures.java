package org.latdiff.paper.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.latdiff.diffusion.internal.NoiseLevel;
import org.latdiff.diffusion.internal.NoiseProcess;
import org.latdiff.diffusion.internal.TrainedModel;
import org.latdiff.diffusion.internal.flow.ProbabilityFlow;
import org.latdiff.exchange.internal.export.Table;
import org.latdiff.io.internal.store.DiskEnsemble;
import org.latdiff.network.internal.score.ScoreNetwork;
import org.latdiff.report.internal.Readings;
import org.latdiff.report.internal.figure.Bins;
import org.latdiff.report.internal.figure.HeatMap;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.settings.SamplingSettings.Solver;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.stats.Estimate;
import org.latdiff.theories.internal.toy.ToyPlugin;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** The figures of sections 2 and 3: the forward process, and the zero-dimensional toy. */
final class ToyFigures {
  private static final List<String> PHASES = List.of("symmetric, m² = 1", "broken, m² = −1");
  private static final List<Double> REACHES = List.of(3.5, 6.0);
  private static final List<String> PAPER_ESS = List.of("0.994", "0.946");
  private static final Recipe BROKEN = Recipe.TOYS.get(1);

  private ToyFigures() {}

  /** Each field at each of some evenly spaced times of the variance-preserving process. */
  private static double[][] diffuse(DiskEnsemble data, double[] times, Rng random) {
    NoiseProcess process = NoiseProcess.fit(Noise.VP, Math.PI, data);
    double[][] paths = new double[times.length][];
    paths[0] = new Readings(data).of(ToyPlugin.PHI);
    Sums.scale(1 / process.spread(), paths[0], paths[0]);
    // The process is the same at all times, so each step is that from time 0.
    NoiseLevel step = process.at(times[1]);
    for (int n = 1; n < times.length; n++) {
      paths[n] =
          Arrays.stream(paths[n - 1])
              .map(x -> step.signal() * x + step.noise() * random.gaussian())
              .toArray();
    }
    return paths;
  }

  static void forwardProcess(Lab lab) {
    DiskEnsemble data = lab.testSet(BROKEN.theory(), 16_384);
    double[] times = Series.range(0, 1, 101);
    double[][] paths = diffuse(data, times, Rng.of(lab.seed(), "forward process", 0));
    Bins bins = new Bins(-4, 0.125, 64);
    Plot histograms = Plot.of("Distribution", "φ / φ_rms", "density");
    for (int n : new int[] {0, 5, 20, 100}) {
      histograms =
          histograms.with(
              bins.outline("t = " + Text.number(n / 100.0), histograms.series().size(), paths[n]));
    }
    double[] gaussian =
        Arrays.stream(bins.centres())
            .map(x -> Math.exp(-x * x / 2) / Math.sqrt(2 * Math.PI))
            .toArray();
    Plot trajectories = Plot.of("Three trajectories", "t", "φ / φ_rms");
    for (int draw = 0; draw < 3; draw++) {
      int own = draw;
      trajectories =
          trajectories.withLine(
              "sample " + (draw + 1),
              times,
              Arrays.stream(paths).mapToDouble(now -> now[own]).toArray());
    }
    List<Estimate> variances =
        Arrays.stream(paths)
            .map(now -> Statistics.mean(Arrays.stream(now).map(x -> x * x).toArray()))
            .toList();
    lab.findings().spent(data.size() + " fields and no model");
    lab.figure(
        "forward-process",
        "Two wells become a Gaussian, while the variance stays as it was (γ = π).",
        List.of(
            histograms.withExact("Gaussian", bins.centres(), gaussian),
            trajectories,
            Plot.of("Variance", "t", "mean of (φ / φ_rms)²")
                .with(Series.of("", Series.Style.LINE, 0, times, variances))));
  }

  /** The learned score at some values of φ, in the field's own units. */
  private static double[] score(TrainedModel model, double t, double[] phi) {
    ScoreNetwork network = model.network(model.theory().lattice());
    ProbabilityFlow flow = new ProbabilityFlow(model.process(), network);
    double unit = 1 / model.process().spread();
    double[][] x = new double[network.batch()][1];
    double[][] batch = new double[network.batch()][1];
    double[] scores = new double[phi.length];
    for (int first = 0; first < phi.length; first += x.length) {
      int count = Math.min(x.length, phi.length - first);
      for (int i = 0; i < count; i++) {
        x[i][0] = unit * phi[first + i];
      }
      flow.score(t, x, batch);
      for (int i = 0; i < count; i++) {
        scores[first + i] = unit * batch[i][0];
      }
    }
    return scores;
  }

  static void scores(Lab lab) {
    List<Plot> plots = new ArrayList<>();
    for (int phase = 0; phase < 2; phase++) {
      TrainedModel model = lab.model(Recipe.TOYS.get(phase));
      double[] phi = Series.range(-REACHES.get(phase), REACHES.get(phase), 121);
      double[] force = new double[phi.length];
      for (int i = 0; i < phi.length; i++) {
        double[] out = new double[1];
        model.theory().force(new double[] {phi[i]}, out);
        force[i] = out[0];
      }
      plots.add(
          Plot.of(PHASES.get(phase), "φ", "score")
              .withLine("τ = 0.01", phi, score(model, 0.99, phi))
              .withLine("τ = 0.99", phi, score(model, 0.01, phi))
              .withExact("force −S′", phi, force));
    }
    lab.figure(
        "toy-scores",
        "The learned score near the start and the end of the reverse time τ = 1 − t.",
        plots);
  }

  static void histograms(Lab lab) {
    List<Plot> plots = new ArrayList<>();
    Table table =
        lab.table(
            "toy-histograms-ess",
            "From the ODE, whose trace is exact for one variable.",
            "phase",
            "ESS",
            "paper's ESS",
            "log Z",
            "exact log Z");
    for (int phase = 0; phase < 2; phase++) {
      Recipe recipe = Recipe.TOYS.get(phase);
      Path model = lab.modelFile(recipe, false);
      DiskEnsemble flow = lab.draws(model, Budget.solving(Solver.EULER, 500, 0), 2048);
      DiskEnsemble diffused = lab.draws(model, Budget.solving(Solver.EULER_MARUYAMA, 500, 0), 2048);
      Bins bins = new Bins(-REACHES.get(phase), REACHES.get(phase) / 40, 80);
      plots.add(
          Plot.of(PHASES.get(phase), "φ", "density")
              .with(bins.outline("ODE, raw", 0, new Readings(flow).of(ToyPlugin.PHI)))
              .with(bins.outline("SDE, uncorrected", 1, new Readings(diffused).of(ToyPlugin.PHI)))
              .with(
                  bins.outline(
                      "HMC",
                      Series.BLACK,
                      new Readings(lab.trainingSet(recipe)).of(ToyPlugin.PHI))));
      Estimate logZ = lab.summary(PHASES.get(phase), flow).weights().orElseThrow().logZ();
      table.add(
          PHASES.get(phase),
          Statistics.ess(new Readings(flow).logWeights()),
          PAPER_ESS.get(phase),
          logZ,
          recipe.theory().exactLogZ().orElseThrow());
    }
    lab.figure(
        "toy-histograms", "Samples of the model beside its training data, in 80 bins.", plots);
  }

  /** S_eff = −∫ score dφ by the trapezoid rule, shifted so that its minimum is 0. */
  private static double[] effectiveAction(TrainedModel model, double t, double[] phi) {
    double[] score = score(model, t, phi);
    double[] action = new double[phi.length];
    for (int i = 1; i < phi.length; i++) {
      action[i] = action[i - 1] - (score[i - 1] + score[i]) / 2 * (phi[i] - phi[i - 1]);
    }
    return fromZero(action);
  }

  private static double[] fromZero(double[] action) {
    double lowest = Arrays.stream(action).min().orElseThrow();
    return Arrays.stream(action).map(value -> value - lowest).toArray();
  }

  static void effectiveAction(Lab lab) {
    TrainedModel model = lab.model(BROKEN);
    double[] phi = Series.range(-6, 6, 241);
    Plot plot = Plot.of(PHASES.get(1), "φ", "S_eff − its minimum");
    for (double t : new double[] {1, 0.6, 0.45, 0.3, 0.15, 0}) {
      plot = plot.withLine("t = " + Text.number(t), phi, effectiveAction(model, t, phi));
    }
    double[] action =
        fromZero(
            Arrays.stream(phi).map(value -> model.theory().action(new double[] {value})).toArray());
    lab.figure(
        "toy-action",
        "The two wells form as t falls to 0.",
        List.of(plot.withExact("S", phi, action)));
  }

  static void density(Lab lab) {
    TrainedModel model = lab.model(BROKEN);
    double[] reverse = Series.range(0, 1, 26);
    double[] phi = Series.range(-6, 6, 49);
    double[][] actions =
        Arrays.stream(reverse)
            .mapToObj(tau -> effectiveAction(model, 1 - tau, phi))
            .toArray(double[][]::new);
    double[][] densities = new double[reverse.length][];
    for (int n = 0; n < reverse.length; n++) {
      densities[n] = Arrays.stream(actions[n]).map(action -> Math.exp(-action)).toArray();
      Sums.scale(1 / (Sums.total(densities[n]) * (phi[1] - phi[0])), densities[n], densities[n]);
    }
    lab.figure(
        "toy-density",
        "The broken phase over reverse time. The density is normalised on the range shown.",
        List.of(
            new HeatMap(
                "Effective action",
                "reverse time τ",
                "φ",
                "S_eff − its minimum",
                reverse,
                phi,
                actions,
                false),
            new HeatMap(
                "Density", "reverse time τ", "φ", "density", reverse, phi, densities, false)));
  }
}
