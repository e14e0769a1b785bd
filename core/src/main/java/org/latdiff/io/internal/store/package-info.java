/** Ensembles and models on disk, and output that survives interruption. */
@NullMarked
package org.latdiff.io.internal.store;

import org.jspecify.annotations.NullMarked;
