/** What a field is made of: real numbers or angles, on sites or on links. */
@NullMarked
package org.latdiff.space.internal;

import org.jspecify.annotations.NullMarked;
