/** What an update of a Markov chain is, and the one that every theory has. */
@NullMarked
package org.latdiff.theory.internal.update;

import org.jspecify.annotations.NullMarked;
