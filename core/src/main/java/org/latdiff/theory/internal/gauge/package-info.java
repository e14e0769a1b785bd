/**
 * What every gauge theory shares, whatever its group: Wilson's action, its loops and its heat bath.
 */
@NullMarked
package org.latdiff.theory.internal.gauge;

import org.jspecify.annotations.NullMarked;
