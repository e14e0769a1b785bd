package org.latdiff.variates.internal.integration;

import org.latdiff.stats.internal.Fluctuating;

/**
 * log Z at one value of a coupling, and its first two derivatives by that coupling. Where the
 * coupling is an inverse temperature, they give the energy and the specific heat.
 */
public record Thermodynamics(Fluctuating logZ, Fluctuating slope, Fluctuating curvature) {}
