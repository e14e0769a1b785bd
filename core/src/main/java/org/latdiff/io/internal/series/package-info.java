/** Monte Carlo histories in text files, as people and spreadsheets save them. */
@NullMarked
package org.latdiff.io.internal.series;

import org.jspecify.annotations.NullMarked;
