package org.latdiff.space.internal;

import org.latdiff.lattice.Lattice;

/** Whole fields moved by one site, in a few block copies, so that loops over them vectorise. */
public final class Shifts {
  private Shifts() {}

  /** out(x) = field(x + μ̂), for the field that begins at this index. */
  public static void ahead(Lattice lattice, int axis, double[] field, int at, double[] out) {
    int stride = stride(lattice, axis);
    int line = stride * lattice.extent(axis);
    System.arraycopy(field, at + stride, out, 0, out.length - stride);
    for (int start = 0; start < out.length; start += line) {
      copy(field, at + start, out, start + line - stride, stride);
    }
  }

  /** out(x) = field(x − μ̂). */
  public static void behind(Lattice lattice, int axis, double[] field, double[] out) {
    int stride = stride(lattice, axis);
    int line = stride * lattice.extent(axis);
    System.arraycopy(field, 0, out, stride, out.length - stride);
    for (int start = 0; start < out.length; start += line) {
      copy(field, start + line - stride, out, start, stride);
    }
  }

  private static void copy(double[] from, int at, double[] to, int toAt, int length) {
    if (length == 1) {
      to[toAt] = from[at];
    } else {
      System.arraycopy(from, at, to, toAt, length);
    }
  }

  private static int stride(Lattice lattice, int axis) {
    int stride = 1;
    for (int later = axis + 1; later < lattice.dimension(); later++) {
      stride *= lattice.extent(later);
    }
    return stride;
  }
}
