package org.latdiff.network.internal.features;

import java.util.function.DoubleUnaryOperator;

/**
 * How wide data and noise are, for features that depend on it.
 *
 * @param dataVariance of one value, were it Gaussian
 * @param noiseVariance as a function of time
 */
public record NoiseScale(double dataVariance, DoubleUnaryOperator noiseVariance) {
  /** For a network that is built only to list its matrices. */
  public static final NoiseScale UNIT = new NoiseScale(1, t -> t);
}
