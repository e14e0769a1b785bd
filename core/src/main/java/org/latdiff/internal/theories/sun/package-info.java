/** All that is special to SU(2) and SU(3) gauge theory. */
@NullMarked
package org.latdiff.internal.theories.sun;

import org.jspecify.annotations.NullMarked;
