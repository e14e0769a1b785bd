/** The parts of the staple network, as programs that run at each link or plaquette. */
@NullMarked
package org.latdiff.network.internal.links;

import org.jspecify.annotations.NullMarked;
