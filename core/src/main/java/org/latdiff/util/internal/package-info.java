/** Random streams, threads, and checks of input. */
@NullMarked
package org.latdiff.util.internal;

import org.jspecify.annotations.NullMarked;
