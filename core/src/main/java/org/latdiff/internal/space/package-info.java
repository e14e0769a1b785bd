/** What a field is made of: real numbers or angles, on sites or on links. */
@NullMarked
package org.latdiff.internal.space;

import org.jspecify.annotations.NullMarked;
