/** Random streams, threads, and checks of input. */
@NullMarked
package org.latdiff.internal.util;

import org.jspecify.annotations.NullMarked;
