/** Curves against a coupling, by multi-histogram reweighting of the ensembles along it. */
@NullMarked
package org.latdiff.analysis.internal.curves;

import org.jspecify.annotations.NullMarked;
