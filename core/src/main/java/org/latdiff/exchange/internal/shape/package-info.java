/**
 * What the axes of a foreign array could mean, given the shape in which a theory stores a field.
 */
@NullMarked
package org.latdiff.exchange.internal.shape;

import org.jspecify.annotations.NullMarked;
