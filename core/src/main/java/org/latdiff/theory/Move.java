package org.latdiff.theory;

import org.latdiff.RandomStream;

/**
 * An update that reaches what HMC reaches slowly or never, such as another topological sector. It
 * must leave exp(−S) invariant: propose symmetrically, and accept by {@link RandomStream#accepts}.
 */
public interface Move {
  /** The name in an ensemble's description. */
  String name();

  /** Updates the field in place. It may keep scratch space between calls, but no other state. */
  void apply(double[] field, RandomStream random);
}
