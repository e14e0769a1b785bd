/** Collections of fields. */
@NullMarked
package org.latdiff.ensemble;

import org.jspecify.annotations.NullMarked;
