/** The HTML report, and the plots of ensembles that it shares with {@code reproduce}. */
@NullMarked
package org.latdiff.report.internal;

import org.jspecify.annotations.NullMarked;
