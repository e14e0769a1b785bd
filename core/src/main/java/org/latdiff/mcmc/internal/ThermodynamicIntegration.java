package org.latdiff.mcmc.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.latdiff.settings.Settings;
import org.latdiff.stats.Estimate;
import org.latdiff.stats.internal.GammaMethod;
import org.latdiff.theory.Measurement;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Theory;
import org.latdiff.theory.internal.Description;
import org.latdiff.theory.internal.Spaces;
import org.latdiff.theory.internal.Theories;
import org.latdiff.theory.internal.update.Pace;
import org.latdiff.util.internal.CpuClock;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Sums;

/**
 * log Z as a chain gets it: log Z(1) = log Z(0) − ∫ ⟨∂S/∂u⟩ du, along a straight line of couplings
 * from a solved theory. The best chain runs at each node of Gauss's rule, for a time in proportion
 * to that node's share of the error.
 */
public final class ThermodynamicIntegration {
  private static final int NODES = 16;
  private static final int WARM_UP = 40;
  private static final int FEWEST_UPDATES = 32;
  private static final int MOST_ROWS = 1 << 20;
  private static final double NUDGE = 1e-4;

  /**
   * What the integration achieved.
   *
   * @param seconds those of the updates that count, without tuning, thermalisation or measurement
   * @param upperBound whether a chain was too short for its τ_int, so that the error may be larger
   */
  public record Result(Estimate logZ, double seconds, boolean upperBound, List<Node> nodes) {
    /** 1 / (error² × seconds). */
    public double rate() {
      return 1 / (logZ.error() * logZ.error() * seconds);
    }
  }

  /** The values of ∂S/∂u along the chain at one node. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Node(Theory theory, Observable slope, double[] slopes) {}

  /** Runs a node's chain for some seconds, and on up to a limit while it is short beside τ_int. */
  @FunctionalInterface
  private interface Runner {
    Mean run(double seconds, double most);
  }

  private record Mean(Node node, GammaMethod.Result slope, double seconds) {
    double error() {
      double error = slope.estimate().error();
      return Double.isNaN(error) ? 0 : error;
    }
  }

  private final Theory start;
  private final Theory end;

  private ThermodynamicIntegration(Theory start, Theory end) {
    this.start = start;
    this.end = end;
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
                new ThermodynamicIntegration(solved.theory(), theory)
                    .from(solved.logZ(), seconds, seed));
  }

  private Theory at(double u) {
    Map<String, Double> couplings = new TreeMap<>(end.couplings());
    couplings.replaceAll(
        (name, value) -> u * value + (1 - u) * Theories.coupling(start.couplings(), name));
    return end.with(end.lattice(), couplings);
  }

  private Result from(double logZ, double seconds, long seed) {
    GaussIntegrator rule = new GaussIntegratorFactory().legendre(NODES, 0, 1);
    List<Runner> nodes = new ArrayList<>();
    double[] shares = new double[NODES];
    double[] field = Spaces.of(end).hot(Rng.of(seed, "integration start", 0));
    for (int node = 0; node < NODES; node++) {
      nodes.add(node(rule.getPoint(node), field, Rng.of(seed, "integration", node)));
      Mean trial = nodes.get(node).run(seconds / (4 * NODES), 0);
      shares[node] =
          rule.getWeight(node) * trial.error() * Math.sqrt(trial.seconds()) + Double.MIN_NORMAL;
    }
    List<Mean> means =
        IntStream.range(0, NODES)
            .mapToObj(
                node ->
                    nodes
                        .get(node)
                        .run(seconds * shares[node] / Sums.total(shares), seconds / NODES))
            .toList();
    Estimate integral = coefficient(0, rule, means);
    // What a polynomial of the highest degrees still has to explain bounds the rule's own error.
    double quadrature =
        IntStream.of(NODES - 2, NODES - 1)
            .mapToObj(degree -> coefficient(degree, rule, means))
            .mapToDouble(last -> Math.max(0, Math.abs(last.value()) - 3 * last.error()))
            .max()
            .orElseThrow();
    return new Result(
        Estimate.of(logZ - integral.value(), StrictMath.hypot(integral.error(), quadrature)),
        means.stream().mapToDouble(Mean::seconds).sum(),
        means.stream().anyMatch(mean -> !mean.slope().doubts().isEmpty()),
        means.stream().map(Mean::node).toList());
  }

  /** The integral of ⟨∂S/∂u⟩ times a Legendre polynomial. */
  private static Estimate coefficient(int degree, GaussIntegrator rule, List<Mean> means) {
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

  /**
   * Thermalises a chain from the field of the node before, which it then replaces. It gives ⟨∂S/∂u⟩
   * in a given time.
   */
  private Runner node(double u, double[] field, Rng random) {
    Theory theory = at(u);
    Theory above = at(u + NUDGE);
    Theory below = at(u - NUDGE);
    Chain chain = new Chain(theory, Algorithm.of(theory, Settings.NONE), 0, random);
    chain.restart(0, Spaces.of(theory).stored(field), random);
    Pace tuned = chain.warmUp(chain.firstPace(), WARM_UP);
    // Overrelaxation leaves the action as it is, so the heat bath does best without it.
    Pace pace = tuned instanceof Pace.Sweeps ? tuned.withSteps(1) : tuned;
    System.arraycopy(chain.field(0), 0, field, 0, field.length);
    Measurement slope = (unused, at) -> (above.action(at) - below.action(at)) / (2 * NUDGE);
    return (budget, most) -> {
      double[] slopes = new double[FEWEST_UPDATES];
      double seconds = 0;
      int rows = 0;
      for (int wanted = 0; ; wanted = 2 * rows) {
        for (;
            rows < FEWEST_UPDATES
                || (rows < MOST_ROWS && seconds < (rows < wanted ? most : budget));
            rows++) {
          seconds -= CpuClock.seconds();
          chain.advance(pace, 1);
          seconds += CpuClock.seconds();
          slopes = rows < slopes.length ? slopes : Arrays.copyOf(slopes, 2 * rows);
          slopes[rows] = slope.of(theory, chain.field(0));
        }
        slopes = Arrays.copyOf(slopes, rows);
        GammaMethod.Result mean = GammaMethod.analyse(List.of(slopes));
        if (!mean.doubts().contains(GammaMethod.Doubt.TOO_SHORT)
            || seconds >= most
            || rows == MOST_ROWS) {
          return new Mean(new Node(theory, Observable.mean("dS/du", slope), slopes), mean, seconds);
        }
      }
    };
  }
}
