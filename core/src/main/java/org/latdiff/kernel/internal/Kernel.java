package org.latdiff.kernel.internal;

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

  /** Floats from one row to the next in the arguments of {@link #correlate}. */
  int SPAN = 16 * LANES;

  /** The path and the vector width, or the reason for the scalar path. */
  String description();

  /**
   * The layer kernel: {@code out[o] = Σ weight(o, i) in[i]}, with weights at {@link #packedIndex}.
   */
  void mix(float[] weights, int inputs, int outputs, Rows in, int inAt, Rows out, int outAt);

  /**
   * The gradient of {@link #mix}: adds the products of the first {@code length} floats of each span
   * i of a and j of b to the partial sums that begin at {@code sums[(i * bRows + j) * PARTIALS]}.
   */
  void correlate(Rows a, int aRows, Rows b, int bRows, int length, Rows sums);

  /** Copies rows that begin {@code inStride} floats apart to places {@code outStride} apart. */
  void spread(Rows in, int inAt, int inStride, int rows, Rows out, int outAt, int outStride);

  /** {@code out = a}. */
  void copy(Rows a, int aAt, Rows out, int outAt, int length);

  /**
   * {@code out = factor * Σ in[starts[k]]} for {@code count} entries from {@code first}. They are
   * added in pairs.
   */
  void gather(
      Rows in, int[] starts, int first, int count, float factor, Rows out, int outAt, int length);

  /** {@code out = a + b}. */
  void add(Rows a, int aAt, Rows b, int bAt, Rows out, int outAt, int length);

  /** {@code out = a * b}. */
  void multiply(Rows a, int aAt, Rows b, int bAt, Rows out, int outAt, int length);

  /** {@code out = factor * a}. */
  void scale(float factor, Rows a, int aAt, Rows out, int outAt, int length);

  /** {@code out = a * b + c}. */
  void multiplyAdd(
      Rows a, int aAt, Rows b, int bAt, Rows c, int cAt, Rows out, int outAt, int length);

  /** {@code out = 1 / (1 + exp(−x))}, from index 0 of each array. */
  void sigmoid(Rows x, Rows out, int length);

  /** Replaces x by x / (1 + exp(−x)), and stores the derivative in {@code slope}. */
  void silu(Rows x, int xAt, Rows slope, int slopeAt, int length);

  /** Replaces x by 1 / (1 + exp(−x)) − ½, and stores the derivative in {@code slope}. */
  void oddSigmoid(Rows x, int xAt, Rows slope, int slopeAt, int length);

  /**
   * {@code out = oddSigmoid(scale * x) + residual} in one pass, with its derivative along x in
   * {@code slope}. Both x and the scale begin at index 0.
   */
  void oddUnit(
      Rows x,
      Rows scale,
      Rows residual,
      int residualAt,
      Rows out,
      int outAt,
      Rows slope,
      int slopeAt,
      int length);

  /** One row, {@code out = Σ factor * (a[i] * b[i])}, in which b begins at index 0. */
  void weigh(float factor, Rows a, int aAt, Rows b, int rows, Rows out, int outAt);

  /** The sine and cosine of {@code x}, from index 0 of each array. */
  void sinCos(Rows x, Rows sin, Rows cos, int length);

  /**
   * Evaluates a table of sums, whose factors are rows of {@code in} and whose targets are rows of
   * {@code out}.
   */
  void contract(Terms terms, Rows in, Rows out);

  /**
   * The product of two complex 3 × 3 matrices, of 18 rows each, either of which may be daggered. It
   * replaces a third matrix, or is added to it. Only the first {@code lanes} of a row count, and if
   * they fit its first half, the second is left alone.
   */
  void matrixProduct(
      Rows rows,
      int aAt,
      boolean aDagger,
      int bAt,
      boolean bDagger,
      int outAt,
      boolean adds,
      int lanes);

  /**
   * Adds a[i] · b[j] to row i · bRows + j of the sums, lane by lane, for each pair of places at
   * which a and b begin.
   */
  void outer(Rows a, int[] aStarts, int aRows, Rows b, int[] bStarts, int bRows, Rows sums);

  /**
   * Replaces a block by sign · a b, or adds that to it, with a sign of ±1. Here the lanes are the
   * columns of one matrix.
   */
  void complexProduct(double sign, ComplexBlock a, ComplexBlock b, ComplexBlock out, boolean adds);

  /** Its counterpart for Markov chains. */
  ChainKernel chains();

  /** Where {@link #mix} expects the weight from one input to one output. */
  static int packedIndex(int output, int input, int inputs) {
    return (output / PANEL * inputs + input) * PANEL + output % PANEL;
  }

  /** Length of the weight array of {@link #mix}. */
  static int packedLength(int inputs, int outputs) {
    return (outputs + PANEL - 1) / PANEL * PANEL * inputs;
  }
}
