/** Arithmetic on float arrays: vector code and its scalar twin. */
@NullMarked
package org.latdiff.kernel.internal;

import org.jspecify.annotations.NullMarked;
