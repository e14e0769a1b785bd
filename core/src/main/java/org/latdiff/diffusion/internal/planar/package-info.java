/**
 * Shaped noise for link angles in two dimensions, where the plaquettes are variables of their own.
 */
@NullMarked
package org.latdiff.diffusion.internal.planar;

import org.jspecify.annotations.NullMarked;
