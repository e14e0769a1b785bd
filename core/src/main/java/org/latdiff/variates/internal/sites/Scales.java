package org.latdiff.variates.internal.sites;

import java.util.Arrays;
import java.util.List;
import java.util.stream.LongStream;
import org.latdiff.ensemble.internal.StoredEnsemble;
import org.latdiff.theory.Symmetry;
import org.latdiff.util.internal.Sums;

/**
 * The sizes of a real field and of its magnetization M. They are rounded so coarsely that they have
 * next to nothing of any one field.
 *
 * @param mean ⟨M⟩, which is 0 if the sign flip holds
 */
public record Scales(double mean, Size ofField, Size ofMagnetization) {
  /** Values lie about their mean if that exceeds their fluctuations, and else about 0. */
  public record Size(double centre, double spread) {}

  static Scales of(StoredEnsemble fields) {
    double mean = fields.theory().symmetries().contains(Symmetry.SIGN_FLIP) ? 0 : mean(fields);
    int count = Math.min(fields.size(), 256);
    List<double[]> moments =
        LongStream.range(0, count)
            .mapToObj(n -> fields.field((int) (n * fields.size() / count)))
            .map(field -> Arrays.stream(field).map(value -> value - mean).toArray())
            .map(field -> new double[] {Sums.mean(field), Sums.dot(field, field) / field.length})
            .toList();
    return new Scales(
        mean,
        size(mean, moments.stream().mapToDouble(own -> own[1]).average().orElseThrow()),
        size(mean, moments.stream().mapToDouble(own -> own[0] * own[0]).average().orElseThrow()));
  }

  private static double mean(StoredEnsemble fields) {
    double[] means =
        Arrays.stream(fields.sample()).mapToDouble(i -> Sums.mean(fields.field(i))).toArray();
    double step = roughly(Sums.spread(means) * Sums.spread(means)) / 32;
    return step * Math.rint(Sums.mean(means) / step);
  }

  private static Size size(double mean, double variance) {
    return mean * mean > variance
        ? new Size(mean, roughly(variance))
        : new Size(0, roughly(variance + mean * mean));
  }

  /** The root of a mean square, so rounded. */
  public static double roughly(double square) {
    return square > 0 ? Math.sqrt(Math.scalb(1.0, Math.getExponent(Math.sqrt(2) * square))) : 1;
  }
}
