/** Jobs that draw from a model, and the check of their solver. */
@NullMarked
package org.latdiff.diffusion.internal.sampling;

import org.jspecify.annotations.NullMarked;
