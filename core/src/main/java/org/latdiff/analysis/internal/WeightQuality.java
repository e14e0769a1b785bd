package org.latdiff.analysis.internal;

import java.util.OptionalDouble;
import org.latdiff.stats.Estimate;

/**
 * How well a model's draws stand in for the theory.
 *
 * @param ess the effective sample size, as a fraction
 * @param acceptance of independence Metropolis
 * @param spread the standard deviation of log w
 * @param paretoShape k̂ of the largest weights
 * @param kl KL(q ‖ p) = log Z − ⟨log w⟩, with log Z as estimated from these draws
 * @param r2 the share of the variance of S that S_eff = −log q explains, at slope 1
 * @param evaluations network evaluations for one draw
 */
public record WeightQuality(
    double ess,
    double acceptance,
    Estimate logZ,
    double spread,
    OptionalDouble paretoShape,
    double kl,
    double r2,
    int evaluations) {}
