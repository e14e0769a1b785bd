/** Training diffusion models, and drawing from them. */
@NullMarked
package org.latdiff.diffusion;

import org.jspecify.annotations.NullMarked;
