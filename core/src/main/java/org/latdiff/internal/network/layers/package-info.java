/** Layers with forward, backward and tangent passes, and their weights. */
@NullMarked
package org.latdiff.internal.network.layers;

import org.jspecify.annotations.NullMarked;
