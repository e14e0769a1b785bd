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
 */
public record WeightQuality(
    double ess, double acceptance, Estimate logZ, double spread, OptionalDouble paretoShape) {}
