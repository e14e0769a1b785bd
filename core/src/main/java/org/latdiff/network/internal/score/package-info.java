/** The shapes of score networks, and the wrappers that make them equivariant. */
@NullMarked
package org.latdiff.network.internal.score;

import org.jspecify.annotations.NullMarked;
