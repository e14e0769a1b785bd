package org.latdiff.variates.internal.integration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.hipparchus.analysis.polynomials.PolynomialFunction;
import org.hipparchus.analysis.polynomials.PolynomialsUtils;
import org.latdiff.stats.internal.Fluctuating;

/**
 * ⟨∂S/∂u⟩ between two values of u, as the Legendre series through its means at the nodes of Gauss's
 * rule. What the last two terms still have to explain bounds the error of that series.
 */
final class Panel {
  static final int NODES = 16;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(NODES, -1, 1);
  private static final List<PolynomialFunction> LEGENDRE =
      IntStream.rangeClosed(0, NODES).mapToObj(PolynomialsUtils::createLegendrePolynomial).toList();

  private final double from;
  private final double to;
  private final List<Node> nodes;
  private final List<NodeMean.Result> means;
  private final int source;
  private final List<Fluctuating> terms = new ArrayList<>();

  /**
   * Of finished nodes.
   *
   * @param source the first of the NODES + 1 sources of noise that are its own
   * @param rounding what single precision can do to the mean at a node
   */
  Panel(
      double from,
      double to,
      List<Node> nodes,
      List<NodeMean.Result> means,
      int source,
      double rounding) {
    this.from = from;
    this.to = to;
    this.nodes = nodes;
    this.means = means;
    this.source = source;
    for (int degree = 0; degree < NODES; degree++) {
      Fluctuating term = Fluctuating.exact(0);
      for (int node = 0; node < NODES; node++) {
        NodeMean.Result mean = means.get(node);
        double error = StrictMath.hypot(mean.error(), rounding);
        term =
            term.plus(
                (2 * degree + 1) * weight(node) * LEGENDRE.get(degree).value(RULE.getPoint(node)),
                Fluctuating.of(mean.slope().estimate().value(), error, source + node));
      }
      terms.add(term);
    }
  }

  /** The u of a node. They are numbered from the first end, which may be the higher. */
  static double place(double from, double to, int node) {
    return from + (to - from) * (1 + RULE.getPoint(node)) / 2;
  }

  /** Its weight, among weights that add up to 1. */
  static double weight(int node) {
    return RULE.getWeight(node) / 2;
  }

  double from() {
    return from;
  }

  double to() {
    return to;
  }

  List<Node> nodes() {
    return nodes;
  }

  List<NodeMean.Result> means() {
    return means;
  }

  boolean holds(double u) {
    return (u - from) * (u - to) <= 0;
  }

  /** How far a term stands out of its noise. */
  private double excess(int degree) {
    return Math.max(0, Math.abs(terms.get(degree).value()) - 3 * terms.get(degree).error());
  }

  /** The rule's own error in the mean over the panel. */
  private double quadrature() {
    return IntStream.of(NODES - 2, NODES - 1)
        .mapToDouble(degree -> excess(degree) / (2 * degree + 1))
        .max()
        .orElseThrow();
  }

  /** Whether the rule's error outweighs the noise. */
  boolean isRough() {
    return quadrature() > terms.get(0).error();
  }

  /** log Z at some u less that at the first end, with its derivatives. */
  Thermodynamics at(double u) {
    double half = (to - from) / 2;
    double x = (u - from) / half - 1;
    IntToDoubleFunction value = degree -> LEGENDRE.get(degree).value(x);
    IntToDoubleFunction integral =
        degree ->
            degree == 0
                ? 1 + x
                : (value.applyAsDouble(degree + 1) - value.applyAsDouble(degree - 1))
                    / (2 * degree + 1);
    IntToDoubleFunction derivative = degree -> LEGENDRE.get(degree).polynomialDerivative().value(x);
    return new Thermodynamics(
        sum(integral, 2 * quadrature()).times(-half),
        sum(value, tail(value)).times(-1),
        sum(derivative, tail(derivative)).times(-1 / half));
  }

  /** The zeros of two neighbouring polynomials take turns, so together they never vanish. */
  private double tail(IntToDoubleFunction factor) {
    return Math.max(excess(NODES - 2), excess(NODES - 1))
        * StrictMath.hypot(factor.applyAsDouble(NODES - 2), factor.applyAsDouble(NODES - 1));
  }

  private Fluctuating sum(IntToDoubleFunction factor, double ownError) {
    return Fluctuating.of(0, ownError, source + NODES)
        .plus(IntStream.range(0, NODES).mapToDouble(factor).toArray(), terms);
  }
}
