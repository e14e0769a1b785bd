/** Estimators, and the warnings that go with them. */
@NullMarked
package org.latdiff.analysis.internal;

import org.jspecify.annotations.NullMarked;
