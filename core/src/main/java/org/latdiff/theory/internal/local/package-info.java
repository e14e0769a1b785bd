/** Local updates that are derived from the graph of an action. */
@NullMarked
package org.latdiff.theory.internal.local;

import org.jspecify.annotations.NullMarked;
