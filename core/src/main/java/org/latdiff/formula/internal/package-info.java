/** Formulas as data: their parser, their graphs and derivatives, and the programs that run them. */
@NullMarked
package org.latdiff.formula.internal;

import org.jspecify.annotations.NullMarked;
