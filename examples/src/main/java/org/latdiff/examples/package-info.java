/** Short programs against the public API, and a theory that the library knows nothing of. */
@NullMarked
package org.latdiff.examples;

import org.jspecify.annotations.NullMarked;
