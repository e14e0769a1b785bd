/** Results as tables for a terminal, and as JSON. */
@NullMarked
package org.latdiff.workflow.internal.results;

import org.jspecify.annotations.NullMarked;
