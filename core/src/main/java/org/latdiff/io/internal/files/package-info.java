/** Files of general kinds, and writing that happens whole or not at all. */
@NullMarked
package org.latdiff.io.internal.files;

import org.jspecify.annotations.NullMarked;
