package org.latdiff.network.internal.layers;

import static org.latdiff.kernel.internal.Kernel.LANES;
import static org.latdiff.kernel.internal.Kernels.KERNEL;

import org.latdiff.kernel.internal.Kernel;
import org.latdiff.kernel.internal.Rows;

/**
 * Sums the gradients of matrices over sites. It lays each channel of some sites end to end before
 * it multiplies, since the compiler drops bounds checks only at a constant stride. One serves a
 * whole network, and stays in cache.
 */
final class WeightGradient {
  private Rows outputSpans = new Rows(0);
  private Rows inputSpans = new Rows(0);
  private Rows sums = new Rows(0);
  private int outputs;
  private int inputs;
  private int filled;

  /** Makes later sites add to the partial sums of this matrix. */
  @SuppressWarnings("ReferenceEquality")
  void select(Rows partialSums, int rows, int columns) {
    if (partialSums == sums) {
      return;
    }
    flush();
    sums = partialSums;
    outputs = rows;
    inputs = columns;
    if (outputSpans.length < outputs * Kernel.SPAN) {
      outputSpans = new Rows(outputs * Kernel.SPAN);
    }
    if (inputSpans.length < inputs * Kernel.SPAN) {
      inputSpans = new Rows(inputs * Kernel.SPAN);
    }
  }

  /** Adds outGradient ⊗ in at one site, now or at the next {@link #flush}. */
  void add(Rows outGradient, int outAt, Rows in, int inAt) {
    KERNEL.spread(outGradient, outAt, LANES, outputs, outputSpans, filled, Kernel.SPAN);
    KERNEL.spread(in, inAt, LANES, inputs, inputSpans, filled, Kernel.SPAN);
    filled += LANES;
    if (filled == Kernel.SPAN) {
      flush();
    }
  }

  void flush() {
    if (filled > 0) {
      KERNEL.correlate(outputSpans, outputs, inputSpans, inputs, filled, sums);
      filled = 0;
    }
  }
}
