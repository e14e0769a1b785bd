/** The choice of variates for some fields, and the training of heads. */
@NullMarked
package org.latdiff.variates.internal.bases;

import org.jspecify.annotations.NullMarked;
