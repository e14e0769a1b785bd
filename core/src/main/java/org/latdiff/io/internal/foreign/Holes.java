package org.latdiff.io.internal.foreign;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * What a file tells of the parts of an array that were never written.
 *
 * @param isHole whether the element at a position has no storage at all
 * @param fill the element that stands in unwritten storage, if it may be other than zero
 */
record Holes(Predicate<long[]> isHole, Optional<ByteBuffer> fill) {
  static final Holes NONE = new Holes(position -> false, Optional.empty());
}
