/** Control variates from Stein's identity, fixed and learned. */
@NullMarked
package org.latdiff.variates.internal;

import org.jspecify.annotations.NullMarked;
