package org.latdiff.util.internal;

import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;

/** Integrals of smooth functions, to rounding. */
public final class Quadrature {
  private static final GaussIntegratorFactory RULES = new GaussIntegratorFactory();
  private static final int POINTS = 12;

  private Quadrature() {}

  /** Gauss–Legendre on equal pieces, each of which should hold less than one wiggle. */
  public static double integrate(DoubleUnaryOperator f, double from, double to, int pieces) {
    double width = (to - from) / pieces;
    double sum = 0;
    for (int piece = 0; piece < pieces; piece++) {
      double start = from + piece * width;
      sum += RULES.legendre(POINTS, start, start + width).integrate(f::applyAsDouble);
    }
    return sum;
  }
}
