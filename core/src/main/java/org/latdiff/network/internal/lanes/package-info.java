/** Whole networks in the layout of the engine, with one sample in each lane. */
@NullMarked
package org.latdiff.network.internal.lanes;

import org.jspecify.annotations.NullMarked;
