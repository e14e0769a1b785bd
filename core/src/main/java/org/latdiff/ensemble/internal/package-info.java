/** Making, holding and measuring ensembles. */
@NullMarked
package org.latdiff.ensemble.internal;

import org.jspecify.annotations.NullMarked;
