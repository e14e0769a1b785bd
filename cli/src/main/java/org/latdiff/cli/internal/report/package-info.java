/** The HTML report, and the plots of ensembles that it shares with {@code reproduce}. */
@NullMarked
package org.latdiff.cli.internal.report;

import org.jspecify.annotations.NullMarked;
