/** File formats, and output that survives interruption. */
@NullMarked
package org.latdiff.io.internal;

import org.jspecify.annotations.NullMarked;
