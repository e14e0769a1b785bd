package org.latdiff.kernel.internal;

/**
 * A Metropolis step for a number x with the density exp(hx − square x² − fourth x⁴), where h is
 * {@code coupling} times a given sum. With u uniform in (0, 1), it proposes
 *
 * <pre>x′ = pull h / (1 + bend |h|) + sign x + width (u − ½).</pre>
 *
 * <p>That is symmetric in x and x′ if the sign is −1, or if it is +1 and there is no pull.
 */
public record Proposal(
    float coupling, float square, float fourth, float pull, float bend, float sign, float width) {}
