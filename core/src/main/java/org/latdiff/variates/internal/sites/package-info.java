/** The variates of real fields. */
@NullMarked
package org.latdiff.variates.internal.sites;

import org.jspecify.annotations.NullMarked;
