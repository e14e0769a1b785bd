/** Arithmetic on fields, and theories by name. */
@NullMarked
package org.latdiff.theory.internal;

import org.jspecify.annotations.NullMarked;
