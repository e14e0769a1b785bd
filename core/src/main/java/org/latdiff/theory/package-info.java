/** Actions, forces, symmetries and observables. */
@NullMarked
package org.latdiff.theory;

import org.jspecify.annotations.NullMarked;
