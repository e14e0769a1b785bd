/** What theories on sites share: offsets, and the observables of a real field. */
@NullMarked
package org.latdiff.theory.internal.sites;

import org.jspecify.annotations.NullMarked;
