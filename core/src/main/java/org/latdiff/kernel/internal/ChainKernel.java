package org.latdiff.kernel.internal;

/**
 * Arithmetic on short rows of {@link #CHAINS} floats, one lane for each Markov chain. As in {@link
 * Kernel}, every implementation gives the same bits. Only the first {@code lanes} of a row count,
 * and the others may or may not be worked on.
 */
public interface ChainKernel {
  /** Floats in a row: one widest vector, so that a small lattice stays in the nearest cache. */
  int CHAINS = 16;

  /** The words of a lane's random stream, which lie {@link #CHAINS} apart. */
  int WORDS = 4;

  /**
   * Fills rows with odd multiples of 2⁻²⁴ in (0, 1), from the top bits of each lane's xoshiro128++
   * (Blackman and Vigna, arXiv:1805.01407).
   */
  void uniforms(int[] streams, int lanes, Rows out, int rows);

  /**
   * Row r of {@code out} is the sum of the rows that begin at {@code starts[(first + r) * terms +
   * k]}, over an even number of terms k.
   */
  void sumRows(Rows in, int[] starts, int terms, int first, int lanes, Rows out, int rows);

  /**
   * Takes one step in each row of x from {@code first} on. The other arrays begin at row 0, and
   * hold the sum, the u of the proposal, and the uniform number that decides. The trials replace
   * the noise, and the sums are spoilt.
   */
  void metropolis(
      Proposal step, Rows x, int first, Rows sums, Rows noise, Rows dice, int lanes, int rows);

  /**
   * Takes one step in each row from {@code first} on, of vectors with an array for each component.
   * One with a width also draws each new vector back to unit length, so that no rounding adds up.
   */
  void mirror(Mirror step, Rows[] spins, int first, int lanes, int rows);

  /**
   * As {@link Kernel#matrixProduct}, for matrices of SU(2) and their sums. Each is a quaternion of
   * four rows, which are the first row of its matrix.
   */
  void quaternionProduct(
      Rows rows,
      int aAt,
      boolean aDagger,
      int bAt,
      boolean bDagger,
      int outAt,
      boolean adds,
      int lanes);

  /**
   * Replaces the rows of x from {@code first} on by their trials, each with the chance exp(−loss),
   * and never if that is NaN. The other arrays begin at row 0. The losses are cut off in place.
   */
  void accept(Rows x, int first, Rows losses, Rows trials, Rows dice, int lanes, int rows);

  /** The operations from which any loss can be built. */
  RowArithmetic arithmetic();
}
