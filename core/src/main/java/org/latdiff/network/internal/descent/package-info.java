/** The optimisers, which turn gradients into steps of the weights. */
@NullMarked
package org.latdiff.network.internal.descent;

import org.jspecify.annotations.NullMarked;
