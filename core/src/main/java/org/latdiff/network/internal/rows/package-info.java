/** Short programs on rows of lanes, which derive their own backward pass. */
@NullMarked
package org.latdiff.network.internal.rows;

import org.jspecify.annotations.NullMarked;
