/** The optimisers, which turn gradients into steps of the weights. */
@NullMarked
package org.latdiff.internal.network.descent;

import org.jspecify.annotations.NullMarked;
