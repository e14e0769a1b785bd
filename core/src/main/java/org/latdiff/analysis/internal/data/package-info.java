/** Checks of fields from elsewhere against their action. */
@NullMarked
package org.latdiff.analysis.internal.data;

import org.jspecify.annotations.NullMarked;
