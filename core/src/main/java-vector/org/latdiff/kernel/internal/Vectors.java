package org.latdiff.kernel.internal;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/**
 * The vector shape of this processor. No method of ours takes or returns a vector: in a large
 * caller the compiler inlines only the JDK's own, and any other would allocate its vectors.
 */
final class Vectors {
  /** A tile takes two vectors from a row, so 512 bits is the widest that fits. */
  static final VectorSpecies<Float> SPECIES =
      FloatVector.SPECIES_PREFERRED.vectorBitSize() > 512
          ? FloatVector.SPECIES_512
          : FloatVector.SPECIES_PREFERRED;

  static final int WIDTH = SPECIES.length();

  /** AVX-512 and 64-bit Arm have 32 vector registers; AVX2 has 16. */
  static final boolean MANY_REGISTERS =
      WIDTH == 16 || "aarch64".equals(System.getProperty("os.arch"));

  private Vectors() {}
}
