/** Results in the forms that other programs read. */
@NullMarked
package org.latdiff.exchange.internal.export;

import org.jspecify.annotations.NullMarked;
