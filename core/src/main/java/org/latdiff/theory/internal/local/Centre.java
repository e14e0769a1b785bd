package org.latdiff.theory.internal.local;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.latdiff.util.internal.Sums;

/**
 * The mean of x given its guide h, as shift + pull h / (1 + bend |h|).
 *
 * @param misfit the mean square of what that leaves of x
 */
@SuppressWarnings("ArrayRecordComponent")
record Centre(double[] shift, double pull, double bend, double misfit) {
  /** The bends that are tried, in units of one over the usual |h|. */
  private static final double[] BENDS = {0.125, 0.25, 0.5, 1, 2, 4};

  /** A bend or a shift costs time, so it must lower the misfit by this factor. */
  private static final double GAIN = 0.995;

  /** By least squares. */
  static Centre fitted(List<double[]> guides, List<double[]> values) {
    double usual =
        Math.sqrt(guides.stream().mapToDouble(h -> Sums.dot(h, h)).sum() / guides.size());
    Centre best = at(0, false, guides, values);
    for (boolean shifted : new boolean[] {false, true}) {
      Centre bent =
          Arrays.stream(BENDS)
              .mapToObj(bend -> at(bend / usual, shifted, guides, values))
              .min(Comparator.comparingDouble(Centre::misfit))
              .orElseThrow();
      for (Centre rival : List.of(at(0, shifted, guides, values), bent)) {
        best = rival.misfit < GAIN * best.misfit ? rival : best;
      }
    }
    return best;
  }

  private static Centre at(
      double bend, boolean shifted, List<double[]> guides, List<double[]> values) {
    int count = guides.size();
    double[] meanQ = new double[guides.get(0).length];
    double[] meanX = new double[meanQ.length];
    double qq = 0;
    double qx = 0;
    double xx = 0;
    for (int i = 0; i < count; i++) {
      double[] h = guides.get(i);
      double[] x = values.get(i);
      double damping = 1 / (1 + bend * Math.sqrt(Sums.dot(h, h)));
      qq += damping * damping * Sums.dot(h, h) / count;
      qx += damping * Sums.dot(h, x) / count;
      xx += Sums.dot(x, x) / count;
      if (shifted) {
        Sums.addScaled(damping / count, h, meanQ);
        Sums.addScaled(1.0 / count, x, meanX);
      }
    }
    double covariance = qx - Sums.dot(meanQ, meanX);
    double pull = covariance / (qq - Sums.dot(meanQ, meanQ));
    double misfit = xx - Sums.dot(meanX, meanX) - pull * covariance;
    Sums.addScaled(-pull, meanQ, meanX);
    return new Centre(meanX, pull, bend, misfit);
  }
}
