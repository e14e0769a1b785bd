/** O(N) spins. */
@NullMarked
package org.latdiff.theories.internal.on;

import org.jspecify.annotations.NullMarked;
