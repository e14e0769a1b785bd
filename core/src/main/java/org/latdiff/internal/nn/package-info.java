/** Layers with forward, backward and tangent passes, and their optimiser. */
@NullMarked
package org.latdiff.internal.nn;

import org.jspecify.annotations.NullMarked;
