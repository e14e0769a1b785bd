/** What theories of vectors, unit vectors and angles on sites share. */
@NullMarked
package org.latdiff.theory.internal.spins;

import org.jspecify.annotations.NullMarked;
