/**
 * What can be found out by trying an action on fields: its symmetries, the sites that it couples,
 * its wells, and the moves between them.
 */
@NullMarked
package org.latdiff.theory.internal.symmetry;

import org.jspecify.annotations.NullMarked;
