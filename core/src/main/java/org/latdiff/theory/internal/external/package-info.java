/** Theories whose action lies in another program, so that latdiff sees only arrays. */
@NullMarked
package org.latdiff.theory.internal.external;

import org.jspecify.annotations.NullMarked;
