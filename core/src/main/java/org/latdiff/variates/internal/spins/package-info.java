/** The variates of vectors, unit vectors and angles on sites. */
@NullMarked
package org.latdiff.variates.internal.spins;

import org.jspecify.annotations.NullMarked;
