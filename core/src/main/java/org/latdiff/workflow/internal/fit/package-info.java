/** The step that fits a correlator, and what it prints. */
@NullMarked
package org.latdiff.workflow.internal.fit;

import org.jspecify.annotations.NullMarked;
