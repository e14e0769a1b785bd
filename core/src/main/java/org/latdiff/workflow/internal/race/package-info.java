/** A model against its rivals, each with the same processor time. */
@NullMarked
package org.latdiff.workflow.internal.race;

import org.jspecify.annotations.NullMarked;
