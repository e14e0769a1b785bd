/** The parts of the cavity network, as programs that run at each site. */
@NullMarked
package org.latdiff.network.internal.spins;

import org.jspecify.annotations.NullMarked;
