/** Layers with forward, backward and tangent passes, their weights, and Adam. */
@NullMarked
package org.latdiff.internal.network.layers;

import org.jspecify.annotations.NullMarked;
