/**
 * The parts of the staple network: short programs on rows of lanes, run at each link or plaquette.
 */
@NullMarked
package org.latdiff.network.internal.links;

import org.jspecify.annotations.NullMarked;
