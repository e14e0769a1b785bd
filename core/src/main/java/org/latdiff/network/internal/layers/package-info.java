/** Layers with forward, backward and tangent passes, and their weights. */
@NullMarked
package org.latdiff.network.internal.layers;

import org.jspecify.annotations.NullMarked;
