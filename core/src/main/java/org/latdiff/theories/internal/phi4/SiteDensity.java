package org.latdiff.theories.internal.phi4;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.latdiff.kernel.internal.Proposal;

/**
 * The density of φ at one site, exp(hφ − square φ² − λφ⁴), where h is κ times the sum of its
 * neighbours. Proposals are fitted to it. Metropolis makes any of them exact, so a poor fit costs
 * only time; but stored chains fix every number here.
 */
record SiteDensity(double kappa, double square, double lambda, int neighbours) {
  private static final int POINTS = 512;
  private static final int ROUNDS = 24;

  /** The action, above that at φ = 0, at which the density has ended. */
  private static final double FAR = 40;

  /** A field of more widths than this would leave rounding of over 10⁻⁵ in a change of action. */
  private static final double MOST_WIDTHS = 50;

  /** Between two wells with a higher barrier, the mean is no place to reflect about. */
  private static final double HIGH_BARRIER = 2;

  /**
   * At one h.
   *
   * @param size the root of ⟨φ²⟩
   * @param width the spread of |φ|, which is that within one well
   */
  private record Moments(double mean, double size, double width) {}

  /**
   * The proposals of successive sweeps: one random step, and three reflections about the mean.
   * There are none if single precision is too coarse.
   */
  Optional<List<Proposal>> cycle() {
    Moments alone = at(0);
    Moments usual = alone;
    double h = 0;
    // As in mean-field theory, the neighbours are as large as the site itself.
    for (int round = 0; round < ROUNDS; round++) {
      h = neighbours * Math.abs(kappa) * usual.size();
      usual = at(h);
    }
    if (!(usual.size() < MOST_WIDTHS * usual.width() && usual.width() > 1e-3 && h < 1e3)) {
      return Optional.empty();
    }
    double width = 8 * usual.width();
    // Twice the mean has this slope at h = 0, and the bend makes it right at the usual h too.
    double pull = 2 * alone.size() * alone.size();
    double bend = h < 1e-3 ? 0 : Math.max(0, (pull * h / (2 * usual.mean()) - 1) / h);
    boolean twoWells = square < 0 && square * square > 4 * lambda * HIGH_BARRIER;
    Proposal back = twoWells ? proposal(0, 0, -1, width) : proposal(pull, bend, -1, 0);
    return Optional.of(List.of(proposal(0, 0, 1, width), back, back, back));
  }

  private Proposal proposal(double pull, double bend, int sign, double width) {
    return new Proposal(
        (float) kappa,
        (float) square,
        (float) lambda,
        (float) pull,
        (float) bend,
        sign,
        (float) width);
  }

  private double action(double h, double phi) {
    return phi * (phi * (square + lambda * phi * phi) - h);
  }

  /** By the midpoint rule, for h ≥ 0. */
  private Moments at(double h) {
    double end = 1e-4;
    while (action(h, end) < FAR && end < 1e6) {
      end *= 1.25;
    }
    double spacing = 2 * end / POINTS;
    double[] phi = new double[POINTS];
    double least = 0;
    for (int i = 0; i < POINTS; i++) {
      phi[i] = (i + 0.5) * spacing - end;
      least = Math.min(least, action(h, phi[i]));
    }
    double[] sums = new double[4];
    for (double x : phi) {
      double weight = StrictMath.exp(least - action(h, x));
      sums[0] += weight;
      sums[1] += weight * x;
      sums[2] += weight * Math.abs(x);
      sums[3] += weight * x * x;
    }
    double[] means = Arrays.stream(sums).map(sum -> sum / sums[0]).toArray();
    return new Moments(means[1], Math.sqrt(means[3]), Math.sqrt(means[3] - means[2] * means[2]));
  }
}
