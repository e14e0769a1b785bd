/** What an ensemble says of its theory's scales: a fitted mass, and a string tension. */
@NullMarked
package org.latdiff.analysis.internal.spectrum;

import org.jspecify.annotations.NullMarked;
