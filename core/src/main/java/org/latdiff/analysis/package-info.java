/** From an ensemble to estimates. */
@NullMarked
package org.latdiff.analysis;

import org.jspecify.annotations.NullMarked;
