/** log Z by integration along a line of couplings, with control variates. */
@NullMarked
package org.latdiff.variates.internal.integration;

import org.jspecify.annotations.NullMarked;
