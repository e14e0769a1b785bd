/**
 * The records of each format version, mapped to and from the working types, so that a rename cannot
 * change a file.
 */
@NullMarked
package org.latdiff.io.internal.format;

import org.jspecify.annotations.NullMarked;
