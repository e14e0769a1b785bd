/** The files of lattice QCD codes: NERSC, ILDG, SciDAC, MILC and openQCD. */
@NullMarked
package org.latdiff.exchange.internal.gauge;

import org.jspecify.annotations.NullMarked;
