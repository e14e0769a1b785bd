/** Errors of weighted and of autocorrelated means. */
@NullMarked
package org.latdiff.stats.internal;

import org.jspecify.annotations.NullMarked;
