package org.latdiff.diffusion.internal.training;

import org.latdiff.internal.network.layers.Adam;

/**
 * All that training needs to go on as if it had never stopped.
 *
 * @param seconds the time spent so far, which counts against a budget in minutes
 */
public record Checkpoint(Adam optimiser, LossCurve.State curve, double seconds) {}
