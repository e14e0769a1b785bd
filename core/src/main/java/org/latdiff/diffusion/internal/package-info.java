/** Noise processes, losses, solvers and likelihoods. */
@NullMarked
package org.latdiff.diffusion.internal;

import org.jspecify.annotations.NullMarked;
