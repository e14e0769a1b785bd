/** All that is special to U(1), but for its public class. */
@NullMarked
package org.latdiff.theories.internal.u1;

import org.jspecify.annotations.NullMarked;
