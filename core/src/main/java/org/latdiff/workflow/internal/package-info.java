/** The steps of the workflow. */
@NullMarked
package org.latdiff.workflow.internal;

import org.jspecify.annotations.NullMarked;
