/** Commands, settings files, progress and tables. */
@NullMarked
package org.latdiff.cli.internal;

import org.jspecify.annotations.NullMarked;
