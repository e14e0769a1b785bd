package org.latdiff.report.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.lattice.Lattice;
import org.latdiff.network.internal.descent.LossCurve;
import org.latdiff.report.internal.figure.Bins;
import org.latdiff.report.internal.figure.HeatMap;
import org.latdiff.report.internal.figure.Panel;
import org.latdiff.report.internal.figure.Plot;
import org.latdiff.report.internal.figure.Series;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.Autocovariance;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.stats.internal.WeightedSums;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.TheoryPlugin;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/** The plots by which a physicist judges an ensemble. */
public final class Diagnostics {

  private static final int BINS = 40;
  private static final int WIDEST_PICTURE = 32;

  private Diagnostics() {}

  /** The distribution of log w, and the largest weights by rank. */
  static List<Panel> weights(double[] logWeights, int colour) {
    WeightedSums sums = WeightedSums.of(Arrays.stream(logWeights));
    double[] relative =
        Arrays.stream(logWeights).map(value -> value - sums.logMeanWeight().value()).toArray();
    Series histogram =
        Bins.over(BINS, relative).weighted("", colour, relative, new double[relative.length]);
    double[] sorted =
        Arrays.stream(relative)
            .map(value -> -Math.exp(value))
            .sorted()
            .limit(50)
            .map(value -> -value)
            .toArray();
    return List.of(
        Plot.of("Weights", "log(w / mean w)", "density").logarithmicY().with(histogram),
        Plot.of("The largest weights", "rank", "w / mean w")
            .with(
                Series.of(
                    "",
                    Series.Style.POINTS,
                    colour,
                    Series.range(1, sorted.length, sorted.length),
                    sorted)));
  }

  /** S against −log q, which for a perfect model differ by a constant. */
  public static List<Panel> actions(Readings draws, int colour) {
    double[] action = draws.actions();
    double[] excess = draws.logWeights();
    Sums.centre(excess);
    double[] effective = action.clone();
    Sums.addScaled(1, excess, effective);
    Bins bins = Bins.over(25, action, effective);
    double[][] counts = new double[bins.count()][bins.count()];
    IntStream.range(0, action.length)
        .forEach(i -> counts[bins.of(action[i])][bins.of(effective[i])]++);
    double r2 = 1 - Math.pow(Sums.spread(excess) / Sums.spread(action), 2);
    return List.of(
        new HeatMap(
            Text.format("R² = %.5f", r2),
            "S",
            "−log q + constant",
            "draws",
            bins.centres(),
            bins.centres(),
            counts,
            false),
        Plot.of("Both actions", "action", "density")
            .with(bins.outline("S", colour, action))
            .with(
                bins.weighted(
                    "−log q + constant", Series.BLACK, effective, new double[effective.length])));
  }

  /** One observable's histogram in each ensemble; draws show both raw and reweighted. */
  public static Plot histogram(
      String title,
      Observable observable,
      Map<String, ? extends StoredEnsemble> ensembles,
      Colours colours) {
    Map<String, double[]> values = new LinkedHashMap<>();
    ensembles.forEach((name, ensemble) -> values.put(name, new Readings(ensemble).of(observable)));
    Bins bins = Bins.over(BINS, values.values().toArray(double[][]::new));
    Plot plot = Plot.of(title, observable.name(), "density");
    for (Map.Entry<String, ? extends StoredEnsemble> entry : ensembles.entrySet()) {
      String name = entry.getKey();
      double[] own = Objects.requireNonNull(values.get(name));
      boolean weighted = entry.getValue().isWeighted();
      if (weighted) {
        plot =
            plot.with(
                bins.weighted(
                    name + ", reweighted",
                    colours.of(name),
                    own,
                    new Readings(entry.getValue()).logWeights()));
      }
      plot =
          plot.with(
              weighted
                  ? bins.outline(name + ", raw", colours.raw(name), own)
                  : bins.outline(name, colours.of(name), own));
    }
    return plot;
  }

  /**
   * ρ(t) of some chains, or nothing if they never moved. Its errors are Bartlett's for lags beyond
   * those shown so far.
   *
   * @param independentLength how many of the values are not repeats of others
   */
  public static Optional<Series> autocorrelation(
      String name, int colour, List<double[]> chains, int lags, int independentLength) {
    Estimate estimate = GammaMethod.analyse(chains).estimate();
    if (estimate.tauInt().isEmpty()) {
      return Optional.empty();
    }
    Autocovariance gamma = new Autocovariance(chains);
    int last = Math.min(lags, chains.get(0).length / 2);
    double[] rho = IntStream.rangeClosed(0, last).mapToDouble(gamma::at).toArray();
    Sums.scale(1 / rho[0], rho, rho);
    double[] errors = new double[rho.length];
    double squares = 1;
    for (int lag = 1; lag <= last; lag++) {
      errors[lag] = Math.sqrt(squares / independentLength);
      squares += 2 * rho[lag] * rho[lag];
    }
    String label = Text.format("%s (τ = %.3g)", name, estimate.tauInt().getAsDouble());
    return Optional.of(
        new Series(label, Series.Style.LINE, colour, Series.range(0, last, last + 1), rho, errors));
  }

  /** The loss against the update, for each stage of training. */
  static List<Panel> training(TrainingRecord record) {
    List<Panel> stages = new ArrayList<>();
    if (!record.curve().isEmpty()) {
      stages.add(curve("Training", "loss", record.curve()));
    }
    record
        .polish()
        .ifPresent(polish -> stages.add(curve("Polishing", "var log w", polish.curve())));
    return stages;
  }

  private static Plot curve(String title, String label, List<LossCurve.Point> points) {
    double[] updates = points.stream().mapToDouble(LossCurve.Point::update).toArray();
    double[] losses = points.stream().mapToDouble(LossCurve.Point::loss).toArray();
    return Plot.of(title, "update", label)
        .with(Series.of("", Series.Style.LINE, Series.BLACK, updates, losses));
  }

  /** A field on a corner of the plane of the first two axes. */
  public static Panel picture(String title, Theory theory, double[] field) {
    Lattice lattice = theory.lattice();
    TheoryPlugin.Picture picture = Description.of(theory).plugin().picture(theory, field);
    double[] values = picture.values();
    String label = picture.label();
    if (lattice.dimension() == 1) {
      double[] shown =
          Arrays.copyOf(values, Math.min(lattice.volume(), WIDEST_PICTURE * WIDEST_PICTURE));
      return Plot.of(title, "x", label)
          .with(
              Series.of(
                  "",
                  Series.Style.LINE,
                  Series.BLACK,
                  Series.range(0, shown.length - 1, shown.length),
                  shown));
    }
    int across = Math.min(WIDEST_PICTURE, lattice.extent(0));
    int up = Math.min(WIDEST_PICTURE, lattice.extent(1));
    double[][] plane = new double[across][up];
    for (int i = 0; i < across; i++) {
      int start = lattice.step(0, 0, i);
      Arrays.setAll(plane[i], j -> values[lattice.step(start, 1, j)]);
    }
    return new HeatMap(
        title,
        "x₀",
        "x₁",
        label,
        Series.range(0, across - 1, across),
        Series.range(0, up - 1, up),
        plane,
        true);
  }
}
