package org.latdiff.network.internal.features;

import java.util.function.DoubleSupplier;
import java.util.function.DoubleUnaryOperator;

/**
 * What features may know of the noise. A network that is trained over a range meets other values in
 * each pass, so it asks anew each time.
 *
 * @param dataVariance of one value, were it Gaussian
 * @param noiseVariance at each time
 */
public record NoiseScale(DoubleSupplier dataVariance, DoubleUnaryOperator noiseVariance) {
  /** For a network that is built only to be counted. */
  public static final NoiseScale UNIT = new NoiseScale(1, t -> t);

  /** For data that stay the same. */
  public NoiseScale(double dataVariance, DoubleUnaryOperator noiseVariance) {
    this(() -> dataVariance, noiseVariance);
  }
}
