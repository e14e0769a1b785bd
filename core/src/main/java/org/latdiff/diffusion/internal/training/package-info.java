/** The losses, and the loop that descends them. */
@NullMarked
package org.latdiff.diffusion.internal.training;

import org.jspecify.annotations.NullMarked;
