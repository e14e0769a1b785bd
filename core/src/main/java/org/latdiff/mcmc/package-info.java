/** Markov-chain sampling. */
@NullMarked
package org.latdiff.mcmc;

import org.jspecify.annotations.NullMarked;
