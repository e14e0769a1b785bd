/** All that is special to SU(2) and SU(3) gauge theory. */
@NullMarked
package org.latdiff.theories.internal.sun;

import org.jspecify.annotations.NullMarked;
