package org.latdiff.diffusion.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.latdiff.BadInputException;
import org.latdiff.ensemble.Ensemble;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.network.internal.features.NoiseScale;
import org.latdiff.network.internal.score.FieldView;
import org.latdiff.network.internal.score.SpinView;
import org.latdiff.network.internal.score.StandardView;
import org.latdiff.settings.TrainingSettings.Noise;
import org.latdiff.space.internal.Torus;
import org.latdiff.space.internal.VectorField;
import org.latdiff.space.internal.VectorSites;
import org.latdiff.theory.Symmetry;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Example;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.external.TrialForces;
import org.latdiff.util.internal.Require;
import org.latdiff.util.internal.Sums;
import org.latdiff.util.internal.Text;

/**
 * A noise process, fitted to the scales of its training data so that no setting depends on the
 * couplings.
 *
 * @param strength σ for VE and γ for VP; for the others, the noise at t = 1
 * @param spread the root mean square of a real field; 1 for angles
 * @param stiffness the mean square force along one coordinate, which equals the mean curvature
 */
public record NoiseProcess(
    Noise noise, Chart chart, double strength, double spread, double stiffness) {
  /** At β = 0 there is no force, and the loss would divide by zero. */
  private static final double LEAST_STIFFNESS = 1e-6;

  /** Refuses values out of range. */
  public NoiseProcess {
    Require.positive("the strength of the noise", strength);
    Require.positive("the spread of the fields", spread);
    Require.positive("the stiffness of the fields", stiffness);
  }

  /** The noises that can act on a theory's fields, with the best one first. */
  private static List<Noise> suiting(Theory theory) {
    boolean links = GroupChart.suits(theory);
    if (Spaces.of(theory) instanceof VectorSites.Unit
        || (links && (theory.lattice().dimension() > 2 || !theory.geometry().isCircle()))) {
      return List.of(Noise.HEAT_KERNEL);
    }
    List<Noise> noises =
        new ArrayList<>(shaping(theory).isPresent() ? List.of(Noise.SHAPED) : List.of());
    noises.addAll(
        Spaces.of(theory).isCompact()
            ? List.of(Noise.PLAIN, Noise.VE)
            : List.of(Noise.COSINE, Noise.VE, Noise.VP));
    noises.addAll(
        links || Spaces.of(theory) instanceof Torus.Sites ? List.of(Noise.HEAT_KERNEL) : List.of());
    return noises;
  }

  private static Optional<Chart.Shaped> shaping(Theory theory) {
    if (Description.of(theory).plugin() instanceof Chart.Shaped own) {
      return Optional.of(own);
    }
    return GroupChart.suits(theory) && !Description.of(theory).hasAction()
        ? Optional.of(PlaquetteChart::ofAnyAction)
        : Optional.empty();
  }

  /** The best noise for a theory. */
  public static Noise usualFor(Theory theory) {
    return suiting(theory).get(0);
  }

  /** The variables that a noise acts in, or a refusal if it cannot act on this theory's fields. */
  public static Chart chart(Noise noise, Theory theory) {
    if (!suiting(theory).contains(noise)) {
      throw new BadInputException(
          Text.format(
              "%s noise does not act on the fields of %s, which are %s; use one of %s",
              Text.word(noise),
              theory.name(),
              Spaces.of(theory).isComplex()
                  ? "matrices"
                  : Spaces.of(theory).isCompact()
                      ? (theory.geometry().isCircle() ? "angles on " : "unit vectors on ")
                          + theory.lattice()
                      : "real",
              suiting(theory).stream().map(Text::word).collect(Collectors.joining(", "))));
    }
    return switch (noise) {
      case SHAPED -> shaping(theory).orElseThrow().shaped(theory);
      case HEAT_KERNEL -> GroupChart.suits(theory) ? GroupChart.of(theory) : SphereChart.of(theory);
      default ->
          new Chart.Direct(
              theory,
              theory.geometry().hasComponents()
                  ? new SpinView(theory.components(), false)
                  : StandardView.of(theory));
    };
  }

  /** The strength at which a noise leaves next to nothing of the data. */
  public static double usualStrength(Noise noise, FieldView view) {
    // What is left of an angle falls as exp(−noise² / 2), and a plaquette sums the noise of four.
    return switch (noise) {
      case COSINE, HEAT_KERNEL -> 1;
      case VE -> !view.isPeriodic() ? 25 : view == StandardView.CURL ? 2.5 : 8;
      case VP -> Math.PI;
      case SHAPED -> 4.4;
      case PLAIN -> 3.8 / Math.sqrt(view.anglesInATerm());
    };
  }

  /** Measures the scales. It reads every field, so a damaged one is found before training. */
  public static NoiseProcess fit(Noise noise, double strength, Ensemble data) {
    return fit(noise, strength, List.of(data)).get(0);
  }

  /** The same for each of several ensembles, about one centre. */
  public static List<NoiseProcess> fit(
      Noise noise, double strength, List<? extends Ensemble> ensembles) {
    Theory first = ensembles.get(0).theory();
    boolean lopsided =
        noise == Noise.COSINE
            && chart(noise, first).view() == StandardView.VALUES
            && Description.of(first).hasAction()
            && !ensembles.stream()
                .allMatch(own -> own.theory().symmetries().contains(Symmetry.SIGN_FLIP));
    double centre = lopsided ? centre(ensembles) : 0;
    return ensembles.stream()
        .map(
            data ->
                fit(
                    noise,
                    strength,
                    data,
                    centre == 0
                        ? chart(noise, data.theory())
                        : new Chart.Centred(data.theory(), centre)))
        .toList();
  }

  /**
   * The mean if it exceeds the fluctuations. While two signs compete, a network does best about 0.
   */
  private static double centre(List<? extends Ensemble> ensembles) {
    double mean = 0;
    double meanSquare = 0;
    for (Ensemble data : ensembles) {
      int[] sample = StoredEnsemble.of(data).sample();
      for (int i : sample) {
        double[] field = data.field(i);
        mean += Sums.mean(field) / sample.length / ensembles.size();
        meanSquare += Sums.dot(field, field) / field.length / sample.length / ensembles.size();
      }
    }
    return 2 * mean * mean > meanSquare ? mean : 0;
  }

  private static NoiseProcess fit(Noise noise, double strength, Ensemble data, Chart chart) {
    double[] x = new double[chart.space().size()];
    double[] force = new double[chart.space().tangentSize()];
    IntFunction<Example> examples = examples(StoredEnsemble.of(data));
    double meanSquare = 0;
    double meanSquareForce = 0;
    for (int i = 0; i < data.size(); i++) {
      chart.encode(examples.apply(i), x, force);
      meanSquare += Sums.dot(x, x) / x.length / data.size();
      meanSquareForce += Sums.dot(force, force) / force.length / data.size();
    }
    double variance = chart.space().isCompact() ? 1 : meanSquare;
    // Half of the directions among the links are gauge orbits, along which there is no force.
    double stiffness =
        Math.max(
            LEAST_STIFFNESS, (chart.view() == StandardView.CURL ? 2 : variance) * meanSquareForce);
    return new NoiseProcess(noise, chart, strength, Math.sqrt(variance), stiffness);
  }

  /** Only the size of the force matters here, so a rough one will do where none is known. */
  private static IntFunction<Example> examples(StoredEnsemble data) {
    if (data.hasForces()) {
      return data::example;
    }
    int count = Math.min(data.size(), 1024);
    VectorField rough =
        new TrialForces(data.theory())
            .fittedTo(count, n -> data.field((int) ((long) n * data.size() / count)));
    return i -> new Example(data.field(i), Optional.of(rough.at(data.field(i))));
  }

  /**
   * The same process for its theory on another lattice, or at other couplings. Those may have more
   * symmetries, and its network sees what it saw all the same.
   */
  public NoiseProcess on(Theory theory) {
    Chart moved =
        chart instanceof Chart.Direct
            ? new Chart.Direct(theory, chart.view())
            : chart instanceof Chart.Centred own
                ? new Chart.Centred(theory, own.centre())
                : chart(noise, theory);
    return new NoiseProcess(noise, moved, strength, spread, stiffness);
  }

  public NoiseScale scale() {
    return new NoiseScale(1 / stiffness, t -> StrictMath.pow(at(t).noise(), 2));
  }

  /** The process at a time. */
  public NoiseLevel at(double t) {
    return switch (noise) {
      case COSINE -> cosine(t);
      case VE -> varianceExpanding(t);
      case VP -> variancePreserving(t);
      case SHAPED, PLAIN -> wrapped(t);
      case HEAT_KERNEL -> ((HeatChart) chart).at(t, stiffness);
    };
  }

  /** Its own diffusion rate diverges at t = 1, so a corrector's noise follows that times cos² α. */
  private static NoiseLevel cosine(double t) {
    double cos = StrictMath.cos(Math.PI / 2 * t);
    double sin = StrictMath.sin(Math.PI / 2 * t);
    double varianceRate = Math.PI * sin * cos;
    return NoiseLevel.onLine(cos, sin, -Math.PI / 2 * sin, varianceRate, varianceRate);
  }

  /** Var φ = (σ^2t − 1) / 2 log σ, in the field's own units. */
  private NoiseLevel varianceExpanding(double t) {
    double exponent = 2 * StrictMath.log(strength);
    double width = Math.sqrt(StrictMath.expm1(exponent * t) / exponent) / spread;
    double varianceRate = StrictMath.exp(exponent * t) / (spread * spread);
    return chart.view().isPeriodic()
        ? onCircle(width, varianceRate)
        : NoiseLevel.onLine(1, width, 0, varianceRate, varianceRate);
  }

  private NoiseLevel variancePreserving(double t) {
    double signal = StrictMath.exp(-strength * t);
    double width = Math.sqrt(-StrictMath.expm1(-2 * strength * t));
    return NoiseLevel.onLine(
        signal, width, -strength * signal, 2 * strength * signal * signal, 2 * strength);
  }

  /** The noise grows linearly until it is as wide as the data, and geometrically after that. */
  private NoiseLevel wrapped(double t) {
    double width = 1 / Math.sqrt(1 + stiffness);
    double ratio = strength / width;
    double rate = StrictMath.log(ratio + Math.sqrt(1 + ratio * ratio));
    double sigma = width * StrictMath.sinh(rate * t);
    return onCircle(sigma, 2 * sigma * width * rate * StrictMath.cosh(rate * t));
  }

  private NoiseLevel onCircle(double sigma, double varianceRate) {
    return NoiseLevel.onCircle(sigma, varianceRate, stiffness, chart.view().anglesInATerm());
  }

  /** The standard deviation of x in the Gaussian prior of a real field. */
  public double priorWidth() {
    return 1 / at(1).inputScale();
  }

  /**
   * An extra weight in the guided loss. Angles move fastest late, and so do errors in their score.
   */
  public double emphasis(NoiseLevel now) {
    return chart.view().isPeriodic() ? 1 / (1 + stiffness) + now.noise() * now.noise() : 1;
  }
}
