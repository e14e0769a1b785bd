package org.latdiff.kernel.internal;

import java.util.Arrays;

/**
 * An array of floats for the kernel. Under {@code -XX:ObjectAlignmentInBytes=64} its first entry
 * begins a cache line, so that no vector straddles two, which would cost twice the time.
 */
public final class Rows {
  /** With the 16 bytes of an array's header, these unused floats fill one cache line. */
  static final int PAD = 12;

  /** The number of floats. */
  public final int length;

  final float[] data;

  /** This many zeros. */
  public Rows(int length) {
    this.length = length;
    this.data = new float[PAD + length];
  }

  /** One entry. */
  public float get(int index) {
    return data[PAD + index];
  }

  /** Replaces one entry. */
  public void set(int index, float value) {
    data[PAD + index] = value;
  }

  /** Replaces some entries by those of an array. */
  public void load(int at, float[] array, int first, int count) {
    System.arraycopy(array, first, data, PAD + at, count);
  }

  /** The same from other rows. */
  public void copy(int at, Rows from, int first, int count) {
    load(at, from.data, PAD + first, count);
  }

  /** Writes some entries into an array. */
  public void store(int at, float[] array, int first, int count) {
    System.arraycopy(data, PAD + at, array, first, count);
  }

  /** Replaces every entry. */
  public void fill(float value) {
    fill(0, length, value);
  }

  /** Replaces the entries from one index up to another. */
  public void fill(int from, int to, float value) {
    Arrays.fill(data, PAD + from, PAD + to, value);
  }
}
