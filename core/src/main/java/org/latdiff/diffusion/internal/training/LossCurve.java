package org.latdiff.diffusion.internal.training;

import java.util.ArrayList;
import java.util.List;
import org.latdiff.Warning;
import org.latdiff.diffusion.internal.TrainingRecord;
import org.latdiff.util.internal.Text;

/** The loss of a run so far, averaged over stretches of its budget. */
public final class LossCurve {
  private static final int POINTS = 100;

  static final State EMPTY = new State(List.of(), 0);

  /**
   * Its whole state, for a checkpoint.
   *
   * @param openSum the sum of the losses since the last point
   */
  public record State(List<TrainingRecord.Point> points, double openSum) {}

  private final List<TrainingRecord.Point> points;
  private double openSum;

  LossCurve(State state) {
    this.points = new ArrayList<>(state.points());
    this.openSum = state.openSum();
  }

  /** Takes the loss of an update, after which this fraction of the budget is spent. */
  void add(int update, double loss, double spent) {
    openSum += loss;
    if (spent * POINTS >= points.size() + 1 || spent >= 1) {
      int since = points.isEmpty() ? 0 : points.get(points.size() - 1).update();
      points.add(new TrainingRecord.Point(update, openSum / (update - since)));
      openSum = 0;
    }
  }

  State state() {
    return new State(List.copyOf(points), openSum);
  }

  /** Says so if training made things worse without reaching a NaN. */
  List<Warning> warnings() {
    if (points.isEmpty()) {
      return List.of();
    }
    double first = points.get(0).loss();
    double last = points.get(points.size() - 1).loss();
    return last < 2 * first
        ? List.of()
        : List.of(
            Warning.doubt(
                    "loss-rose",
                    Text.format(
                        "the training loss rose from %.3g to %.3g; train again with a lower"
                            + " `learning-rate`",
                        first, last))
                .with("first", first)
                .with("last", last));
  }
}
