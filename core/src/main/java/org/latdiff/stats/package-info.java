/** Estimates with errors. */
@NullMarked
package org.latdiff.stats;

import org.jspecify.annotations.NullMarked;
