package org.latdiff.diffusion.internal;

import java.util.List;
import org.latdiff.Warning;

/**
 * How a model was trained. It holds no clock time, so that equal runs give equal files.
 *
 * @param fields the size of the training ensemble
 * @param updates the updates made
 * @param sitesSeen sites in all its batches, with those of any model that it started from
 * @param curve the mean loss over each of some equal stretches of the budget
 */
public record TrainingRecord(
    long seed,
    int fields,
    int updates,
    int batch,
    double learningRate,
    long sitesSeen,
    List<Point> curve,
    List<Warning> warnings) {

  /** The mean loss over the updates since the point before. */
  public record Point(int update, double loss) {}
}
