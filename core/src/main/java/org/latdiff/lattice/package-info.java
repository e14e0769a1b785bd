/** Sites and neighbours in any dimension. */
@NullMarked
package org.latdiff.lattice;

import org.jspecify.annotations.NullMarked;
