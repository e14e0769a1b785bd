/** The analysis of Monte Carlo histories, and the checks that decide whether to trust it. */
@NullMarked
package org.latdiff.workflow.internal.history;

import org.jspecify.annotations.NullMarked;
