/** The couplings and volumes that one model covers. */
@NullMarked
package org.latdiff.diffusion.internal.range;

import org.jspecify.annotations.NullMarked;
