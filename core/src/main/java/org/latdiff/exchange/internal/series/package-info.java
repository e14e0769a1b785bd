/** Monte Carlo histories in text files, as people and spreadsheets save them. */
@NullMarked
package org.latdiff.exchange.internal.series;

import org.jspecify.annotations.NullMarked;
