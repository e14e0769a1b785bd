package org.latdiff.exchange.internal.sources;

import java.util.function.LongToDoubleFunction;

/** A gauge file, or an array within a file: one or more configurations of some chain. */
public interface Piece {
  /** What messages call it. */
  String label();

  /** The stem of its file's path, followed by any path within the file. */
  String name();

  /** What its header says. */
  default Stamp stamp() {
    return Stamp.NONE;
  }

  /** How many real numbers it holds. */
  long size();

  /** Those numbers, in an order that does not depend on its format, or a refusal. */
  LongToDoubleFunction values();
}
