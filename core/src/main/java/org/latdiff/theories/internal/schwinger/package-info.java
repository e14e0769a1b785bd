/**
 * All that is special to the Schwinger model: two flavours of Wilson fermions on U(1) links in two
 * dimensions.
 */
@NullMarked
package org.latdiff.theories.internal.schwinger;

import org.jspecify.annotations.NullMarked;
