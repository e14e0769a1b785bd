package org.latdiff.variates.internal.integration;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.latdiff.mcmc.internal.Chains;
import org.latdiff.mcmc.internal.LaneChains;
import org.latdiff.mcmc.internal.Scheme;
import org.latdiff.mcmc.internal.Tuner;
import org.latdiff.settings.Settings;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;

/** The best chains at any place on a line. A single one sets out from the nearest known field. */
final class LineChains {
  private static final int WARM_UP = 40;

  private final Line line;
  private final long seed;
  private final Optional<Scheme> lanes;
  private final NavigableMap<Double, float[]> fields = new TreeMap<>();

  /**
   * Between two values of u. The scheme is tuned at the second, and the field is one at the first.
   */
  LineChains(Line line, double from, double to, float[] field, long seed) {
    this.line = line;
    this.seed = seed;
    this.lanes = Tuner.inLanes(line.at(to), seed);
    fields.put(from, field);
  }

  /** A field of the nearest place at which a single chain has run. */
  float[] fieldNear(double u) {
    return Collections.min(
            fields.entrySet(), Comparator.comparingDouble(entry -> Math.abs(entry.getKey() - u)))
        .getValue();
  }

  /** The theory at a place, and ∂S/∂u there by differences over a small step. */
  Node node(double u, double step, List<double[]> chains) {
    return new Node(line.at(u), Observable.mean("dS/du", slope(u, step)), chains);
  }

  private Measurement slope(double u, double step) {
    Theory above = line.at(u + step);
    Theory below = line.at(u - step);
    return (unused, at) -> (above.action(at) - below.action(at)) / (2 * step);
  }

  /** Thermalises the chains at a place, with the random streams of a panel and a node. */
  Integrand integrand(double u, double step, int panel, int node) {
    Theory theory = line.at(u);
    Scheme scheme =
        lanes
            .filter(unused -> !Scheme.inLanes(theory, Settings.NONE).isEmpty())
            .orElseGet(() -> Scheme.usual(theory, Settings.NONE));
    long first = ((long) panel << Integer.SIZE) + node;
    Chains chains =
        scheme.start(
            theory,
            IntStream.range(0, scheme.width()).toArray(),
            chain -> Rng.of(seed, "integration", first + (long) chain * Panel.NODES));
    if (chains instanceof LaneChains inLanes) {
      chains.warmUp(chains.firstPace(), WARM_UP);
      return new LaneIntegrand(inLanes, line.rates());
    }
    chains.restart(0, fieldNear(u), Rng.of(seed, "integration on", first));
    Pace tuned = chains.warmUp(chains.firstPace(), WARM_UP);
    fields.put(u, Spaces.of(theory).stored(chains.field(0)));
    // Overrelaxation leaves the action as it is, so the heat bath does best without it.
    Pace pace = tuned instanceof Pace.Sweeps ? tuned.withSteps(1) : tuned;
    return new FieldIntegrand(theory, chains, pace, slope(u, step));
  }
}
