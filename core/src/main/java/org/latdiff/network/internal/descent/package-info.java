/** The loop that trains any network on any loss, and its optimisers. */
@NullMarked
package org.latdiff.network.internal.descent;

import org.jspecify.annotations.NullMarked;
