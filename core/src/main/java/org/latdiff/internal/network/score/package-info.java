/** The shapes of score networks, and the wrappers that make them equivariant. */
@NullMarked
package org.latdiff.internal.network.score;

import org.jspecify.annotations.NullMarked;
