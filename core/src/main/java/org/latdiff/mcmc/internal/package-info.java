/** Trajectories, moves between sectors, and their tuning. */
@NullMarked
package org.latdiff.mcmc.internal;

import org.jspecify.annotations.NullMarked;
