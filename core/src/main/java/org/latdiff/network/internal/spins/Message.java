package org.latdiff.network.internal.spins;

import java.util.stream.IntStream;

/**
 * Some vectors and some numbers, in rows of a program. They lie together: the first component of
 * every vector, then the second and so on, and last the numbers.
 */
record Message(int first, int components, int vectors, int numbers) {
  int rows() {
    return components * vectors + numbers;
  }

  /** The row at which one component of all vectors begins. */
  int component(int a) {
    return first + a * vectors;
  }

  /** The row of each component of one vector. */
  int[] vector(int channel) {
    return IntStream.range(0, components).map(a -> component(a) + channel).toArray();
  }

  int number(int channel) {
    return component(components) + channel;
  }
}
