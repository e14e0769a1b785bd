/** The HTML report, for programs. */
@NullMarked
package org.latdiff.report;

import org.jspecify.annotations.NullMarked;
