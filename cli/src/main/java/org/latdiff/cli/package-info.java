/** The command line. Its classes may change in any release. */
@NullMarked
package org.latdiff.cli;

import org.jspecify.annotations.NullMarked;
