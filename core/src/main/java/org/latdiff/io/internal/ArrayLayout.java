package org.latdiff.io.internal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.latdiff.theory.Theory;

/**
 * One of an ensemble's arrays: its file, its element type, and a shape whose first axis counts the
 * fields.
 */
record ArrayLayout(String name, String type, int elementBytes, List<Long> shape) {
  static final String CONFIGS = "configs.npy";
  static final String LOG_Q = "log_q.npy";

  static ArrayLayout configs(Theory theory, int size) {
    IntStream extents = Arrays.stream(theory.geometry().shape(theory.lattice()));
    List<Long> shape =
        IntStream.concat(IntStream.of(size), extents).mapToObj(n -> (long) n).toList();
    return new ArrayLayout(CONFIGS, "<f4", Float.BYTES, shape);
  }

  static ArrayLayout logQ(int size) {
    return new ArrayLayout(LOG_Q, "<f8", Double.BYTES, List.of((long) size));
  }

  int rows() {
    return Math.toIntExact(shape.get(0));
  }

  int rowBytes() {
    return Math.toIntExact(shape.stream().skip(1).reduce((long) elementBytes, Math::multiplyExact));
  }

  long dataBytes() {
    return (long) rows() * rowBytes();
  }
}
