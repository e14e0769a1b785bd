/** Score networks, and the wrappers that make them equivariant. */
@NullMarked
package org.latdiff.score.internal;

import org.jspecify.annotations.NullMarked;
