/** Benchmarks, each stated as a ratio within one run. */
@NullMarked
package org.latdiff.bench;

import org.jspecify.annotations.NullMarked;
