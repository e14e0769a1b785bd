package org.latdiff.kernel.internal;

import org.jspecify.annotations.Nullable;

/**
 * Single operations on the first so many floats of some arrays, a multiple of {@link
 * ChainKernel#CHAINS}. Each may work in place, and every implementation gives the same bits.
 */
public interface RowArithmetic {
  /** {@code out = k a b + l c}, where an array that is missing counts as 1. */
  void combine(float k, Rows a, @Nullable Rows b, float l, @Nullable Rows c, Rows out, int length);

  /** {@code out = a / b}. */
  void divide(Rows a, Rows b, Rows out, int length);

  /** {@code out = |a|}. */
  void abs(Rows a, Rows out, int length);

  /** {@code out = √a}. */
  void sqrt(Rows a, Rows out, int length);

  /** {@code out = exp a}, which stays at its value for ±80 beyond those. */
  void exp(Rows a, Rows out, int length);

  /** {@code out = log a}, which is −88 at 0 and NaN below. */
  void log(Rows a, Rows out, int length);
}
