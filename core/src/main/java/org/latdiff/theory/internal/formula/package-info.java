/** Theories whose action is typed as a formula. */
@NullMarked
package org.latdiff.theory.internal.formula;

import org.jspecify.annotations.NullMarked;
