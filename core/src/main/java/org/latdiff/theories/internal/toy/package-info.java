/** All that is special to the paper's toy, but for its public class. */
@NullMarked
package org.latdiff.theories.internal.toy;

import org.jspecify.annotations.NullMarked;
