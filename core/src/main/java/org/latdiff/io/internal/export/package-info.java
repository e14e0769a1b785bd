/** Results in the forms that other programs read. */
@NullMarked
package org.latdiff.io.internal.export;

import org.jspecify.annotations.NullMarked;
