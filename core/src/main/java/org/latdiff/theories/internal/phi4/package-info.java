/** All that is special to φ⁴, but for its public class. */
@NullMarked
package org.latdiff.theories.internal.phi4;

import org.jspecify.annotations.NullMarked;
