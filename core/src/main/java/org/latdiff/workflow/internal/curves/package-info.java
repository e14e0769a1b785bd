/** Results against a coupling: scans, and the free energy. */
@NullMarked
package org.latdiff.workflow.internal.curves;

import org.jspecify.annotations.NullMarked;
