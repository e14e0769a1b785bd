/** Ensembles and models as files. */
@NullMarked
package org.latdiff.io;

import org.jspecify.annotations.NullMarked;
