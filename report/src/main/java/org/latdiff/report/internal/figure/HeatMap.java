package org.latdiff.report.internal.figure;

/**
 * Values on an even grid, as colours.
 *
 * @param values indexed by x and then y
 * @param signed whether zero is the neutral middle of the scale
 */
@SuppressWarnings("ArrayRecordComponent")
public record HeatMap(
    String title,
    String xLabel,
    String yLabel,
    String valueLabel,
    double[] x,
    double[] y,
    double[][] values,
    boolean signed)
    implements Panel {}
