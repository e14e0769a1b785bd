/** Fits of sums of exponentials to a correlator. */
@NullMarked
package org.latdiff.analysis.internal.fit;

import org.jspecify.annotations.NullMarked;
