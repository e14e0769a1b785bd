/** The files of lattice QCD codes: NERSC, ILDG, SciDAC and MILC. */
@NullMarked
package org.latdiff.exchange.internal.gauge;

import org.jspecify.annotations.NullMarked;
