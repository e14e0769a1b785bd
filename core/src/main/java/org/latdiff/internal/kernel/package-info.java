/** Arithmetic on float arrays: vector code and its scalar twin. */
@NullMarked
package org.latdiff.internal.kernel;

import org.jspecify.annotations.NullMarked;
