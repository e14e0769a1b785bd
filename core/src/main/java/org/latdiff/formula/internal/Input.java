package org.latdiff.formula.internal;

import java.util.List;

/**
 * A number that a formula reads, such as {@code m2}, {@code correlator[3]} or one component of
 * {@code phi[1,0]}.
 *
 * @param indices what stands in its brackets
 * @param component 0 unless it is part of a vector
 */
public record Input(String name, List<Integer> indices, int component) {
  /** One with no brackets. */
  public static Input of(String name) {
    return new Input(name, List.of(), 0);
  }
}
