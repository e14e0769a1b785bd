/** The probability-flow ODE and the reverse SDE, their solvers, and the divergence. */
@NullMarked
package org.latdiff.diffusion.internal.flow;

import org.jspecify.annotations.NullMarked;
