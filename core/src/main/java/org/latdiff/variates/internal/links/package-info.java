/** Control variates for fields of links, and of angles on sites. */
@NullMarked
package org.latdiff.variates.internal.links;

import org.jspecify.annotations.NullMarked;
