package org.latdiff.variates.internal.integration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.latdiff.mcmc.internal.Chains;
import org.latdiff.mcmc.internal.LaneChains;
import org.latdiff.mcmc.internal.Scheme;
import org.latdiff.mcmc.internal.Tuner;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * log Z as a chain gets it: log Z(1) = log Z(0) − ∫ ⟨∂S/∂u⟩ du, along a straight line of couplings
 * from a solved theory. The best chain runs at each node of Gauss's rule, for a time in proportion
 * to that node's share of the error, and control variates take out much of its noise.
 */
public final class ThermodynamicIntegration {
  private static final int NODES = 16;
  private static final int WARM_UP = 40;
  private static final double NUDGE = 1e-4;

  /** What single precision can do to log Z for each value of a field, however long the run. */
  private static final double ROUNDING = 1e-7;

  /**
   * What the integration achieved.
   *
   * @param seconds those of the updates that count and their variates, without tuning or
   *     thermalisation
   * @param upperBound whether a chain was too short for its τ_int, so that the error may be larger
   */
  public record Result(Estimate logZ, double seconds, boolean upperBound, List<Node> nodes) {
    /** 1 / (error² × seconds). */
    public double rate() {
      return 1 / (logZ.error() * logZ.error() * seconds);
    }
  }

  /** The values of ∂S/∂u, with its variates, along each chain at one node. */
  public record Node(Theory theory, Observable slope, List<double[]> chains) {}

  private final Theory start;
  private final Theory end;
  private final long seed;
  private final Optional<Scheme> lanes;

  /** The last field of a single chain, from which that of the next node sets out. */
  private float[] field;

  private ThermodynamicIntegration(Theory start, Theory end, long seed) {
    this.start = start;
    this.end = end;
    this.seed = seed;
    this.lanes = Tuner.inLanes(end, seed);
    this.field = Spaces.of(end).stored(Spaces.of(end).hot(Rng.of(seed, "integration start", 0)));
  }

  /**
   * Runs for about this many seconds, and a quarter as long to share them out; or not at all, if no
   * solved theory is known.
   */
  public static Optional<Result> run(Theory theory, double seconds, long seed) {
    return Description.of(theory)
        .plugin()
        .solvedNearby(theory)
        .map(
            solved ->
                new ThermodynamicIntegration(solved.theory(), theory, seed)
                    .from(solved.logZ(), seconds));
  }

  private Theory at(double u) {
    Map<String, Double> couplings = new TreeMap<>(end.couplings());
    couplings.replaceAll(
        (name, value) -> u * value + (1 - u) * Theories.coupling(start.couplings(), name));
    return end.with(end.lattice(), couplings);
  }

  private Measurement slope(double u) {
    Theory above = at(u + NUDGE);
    Theory below = at(u - NUDGE);
    return (unused, at) -> (above.action(at) - below.action(at)) / (2 * NUDGE);
  }

  private Result from(double logZ, double seconds) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(NODES, 0, 1);
    List<NodeMean> tried = new ArrayList<>();
    double[] shares = new double[NODES];
    for (int node = 0; node < NODES; node++) {
      tried.add(new NodeMean(integrand(node, rule.getPoint(node)), seconds / (4 * NODES)));
      shares[node] = rule.getWeight(node) * tried.get(node).difficulty() + Double.MIN_NORMAL;
    }
    List<NodeMean.Result> means = new ArrayList<>();
    List<Node> nodes = new ArrayList<>();
    for (int node = 0; node < NODES; node++) {
      double u = rule.getPoint(node);
      means.add(tried.get(node).run(seconds * shares[node] / Sums.total(shares), seconds / NODES));
      nodes.add(new Node(at(u), Observable.mean("dS/du", slope(u)), means.get(node).chains()));
    }
    Estimate integral = coefficient(0, rule, means);
    // What a polynomial of the highest degrees still has to explain bounds the rule's own error.
    double quadrature =
        IntStream.of(NODES - 2, NODES - 1)
            .mapToObj(degree -> coefficient(degree, rule, means))
            .mapToDouble(last -> Math.max(0, Math.abs(last.value()) - 3 * last.error()))
            .max()
            .orElseThrow();
    double systematic = quadrature + ROUNDING * end.fieldSize();
    return new Result(
        Estimate.of(logZ - integral.value(), StrictMath.hypot(integral.error(), systematic)),
        means.stream().mapToDouble(NodeMean.Result::seconds).sum(),
        means.stream().anyMatch(mean -> !mean.slope().doubts().isEmpty()),
        nodes);
  }

  /** The integral of ⟨∂S/∂u⟩ times a Legendre polynomial. */
  private static Estimate coefficient(
      int degree, GaussIntegrator rule, List<NodeMean.Result> means) {
    PolynomialFunction legendre = PolynomialsUtils.createLegendrePolynomial(degree);
    double value = 0;
    double error = 0;
    for (int node = 0; node < NODES; node++) {
      double weight = rule.getWeight(node) * legendre.value(2 * rule.getPoint(node) - 1);
      value += weight * means.get(node).slope().estimate().value();
      error = StrictMath.hypot(error, weight * means.get(node).error());
    }
    return Estimate.of(value, error);
  }

  /** Thermalises the chains of a node. */
  private Integrand integrand(int node, double u) {
    Theory theory = at(u);
    Scheme scheme =
        lanes
            .filter(unused -> !Scheme.inLanes(theory, Settings.NONE).isEmpty())
            .orElseGet(() -> Scheme.usual(theory, Settings.NONE));
    Chains chains =
        scheme.start(
            theory,
            IntStream.range(0, scheme.width()).toArray(),
            chain -> Rng.of(seed, "integration", (long) chain * NODES + node));
    if (chains instanceof LaneChains inLanes) {
      chains.warmUp(chains.firstPace(), WARM_UP);
      Map<String, Double> rates = new TreeMap<>(end.couplings());
      rates.replaceAll((name, value) -> value - Theories.coupling(start.couplings(), name));
      return new LaneIntegrand(inLanes, rates);
    }
    chains.restart(0, field, Rng.of(seed, "integration on", node));
    Pace tuned = chains.warmUp(chains.firstPace(), WARM_UP);
    field = Spaces.of(theory).stored(chains.field(0));
    // Overrelaxation leaves the action as it is, so the heat bath does best without it.
    Pace pace = tuned instanceof Pace.Sweeps ? tuned.withSteps(1) : tuned;
    return new FieldIntegrand(theory, chains, pace, slope(u));
  }
}
