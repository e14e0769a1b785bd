package org.latdiff.internal.kernel;

/**
 * Arithmetic on rows of {@link #LANES} floats, one lane for each sample of a batch.
 *
 * <p>Each lane sees the same operations in the same order under every implementation, so results
 * agree bit for bit at any vector width wherever the processor has a fused multiply-add. An
 * argument named {@code xAt} is the index in {@code x} at which its rows begin, and {@code length}
 * counts floats and is a multiple of {@link #LANES}. Element-wise operations may work in place.
 */
public interface Kernel {
  /** Floats in a row. */
  int LANES = 32;

  /** Outputs whose weights are interleaved for {@link #mix}. */
  int PANEL = 8;

  /** Partial sums that {@link #correlate} keeps for each pair of rows. */
  int PARTIALS = LANES / 2;

  /** The path and the vector width, or the reason for the scalar path. */
  String description();

  /**
   * The layer kernel: {@code out[o] = Σ weight(o, i) in[i]}, with weights at {@link #packedIndex}.
   */
  void mix(float[] weights, int inputs, int outputs, float[] in, int inAt, float[] out, int outAt);

  /**
   * The gradient of {@link #mix}: adds {@code Σ a[site][i] b[site][j]} to the partial sums that
   * begin at {@code sums[(i * bRows + j) * PARTIALS]}. Each site holds all its rows back to back.
   */
  void correlate(
      float[] a, int aAt, int aRows, float[] b, int bAt, int bRows, int sites, float[] sums);

  /**
   * {@code out = factor * Σ in[starts[k]]} for {@code count} entries from {@code first}. The count
   * is even, as neighbours come in pairs.
   */
  void gather(
      float[] in,
      int[] starts,
      int first,
      int count,
      float factor,
      float[] out,
      int outAt,
      int length);

  /** {@code out = a + b}. */
  void add(float[] a, int aAt, float[] b, int bAt, float[] out, int outAt, int length);

  /** {@code out = a * b}. */
  void multiply(float[] a, int aAt, float[] b, int bAt, float[] out, int outAt, int length);

  /** {@code out = factor * a}. */
  void scale(float factor, float[] a, int aAt, float[] out, int outAt, int length);

  /** {@code out = a * b + c}. */
  void multiplyAdd(
      float[] a,
      int aAt,
      float[] b,
      int bAt,
      float[] c,
      int cAt,
      float[] out,
      int outAt,
      int length);

  /** Replaces x by x / (1 + exp(−x)), and stores the derivative in {@code slope}. */
  void silu(float[] x, int xAt, float[] slope, int slopeAt, int length);

  /** Replaces x by 1 / (1 + exp(−x)) − ½, and stores the derivative in {@code slope}. */
  void oddSigmoid(float[] x, int xAt, float[] slope, int slopeAt, int length);

  /** The sine and cosine of {@code x}, from index 0 of each array. */
  void sinCos(float[] x, float[] sin, float[] cos, int length);

  /** Where {@link #mix} expects the weight from one input to one output. */
  static int packedIndex(int output, int input, int inputs) {
    return (output / PANEL * inputs + input) * PANEL + output % PANEL;
  }

  /** Length of the weight array of {@link #mix}. */
  static int packedLength(int inputs, int outputs) {
    return (outputs + PANEL - 1) / PANEL * PANEL * inputs;
  }
}
