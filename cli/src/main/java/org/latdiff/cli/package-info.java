/** The command line's entry point. */
@NullMarked
package org.latdiff.cli;

import org.jspecify.annotations.NullMarked;
