/**
 * All that the command line does, for a Java program. {@link org.latdiff.workflow.Workflow} is the
 * way in.
 */
@NullMarked
package org.latdiff.workflow;

import org.jspecify.annotations.NullMarked;
