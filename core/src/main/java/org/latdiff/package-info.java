/**
 * Exact sampling of lattice field theories. A package with {@code internal} in its name may change
 * in any release.
 */
@NullMarked
package org.latdiff;

import org.jspecify.annotations.NullMarked;
