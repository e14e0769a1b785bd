package org.latdiff.network.internal.descent;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.latdiff.Warning;
import org.latdiff.util.internal.Text;

/**
 * The loss of a stage so far, averaged over stretches of its budget. Checkpoints hold it as it is.
 *
 * @param openSum the sum of the losses since the last point
 */
public record LossCurve(List<Point> points, double openSum) {
  /** Before the first update. */
  public static final LossCurve EMPTY = new LossCurve(List.of(), 0);

  private static final int POINTS = 100;

  /** The mean loss over the updates since the point before. */
  public record Point(int update, double loss) {}

  /** With the loss of one more update, after which this share of the budget is spent. */
  LossCurve plus(int update, double loss, double spent) {
    if (spent * POINTS < points.size() + 1 && spent < 1) {
      return new LossCurve(points, openSum + loss);
    }
    int since = points.isEmpty() ? 0 : points.get(points.size() - 1).update();
    Point next = new Point(update, (openSum + loss) / (update - since));
    return new LossCurve(Stream.concat(points.stream(), Stream.of(next)).toList(), 0);
  }

  /** Says so if a positive loss grew worse without reaching a NaN. */
  public Optional<Warning> doubt() {
    if (points.isEmpty()) {
      return Optional.empty();
    }
    double first = points.get(0).loss();
    double last = points.get(points.size() - 1).loss();
    String text =
        Text.format(
            "the training loss rose from %.3g to %.3g; train again with a lower `learning-rate`",
            first, last);
    return last < 2 * first
        ? Optional.empty()
        : Optional.of(Warning.doubt("loss-rose", text).with("first", first).with("last", last));
  }
}
