package org.latdiff.network.internal.descent;

import java.time.Duration;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ObjDoubleConsumer;
import org.latdiff.Progress;

/**
 * The loop that lowers any loss, in one stage or several. It spends a budget, reports progress, and
 * has the state saved from time to time.
 */
public final class Descent {
  /** What may be spent: these minutes, or if they are 0, these updates. */
  public record Budget(int updates, double minutes) {}

  /** One way of lowering a loss. */
  public interface Stage {
    /** The updates that it has made. */
    int updates();

    /** Makes one more with this share of its budget spent. Returns the loss, or NaN to give up. */
    double update(double spent);

    /** The time to leave for what follows it, in updates, if the budget is in minutes. */
    default double reserve() {
      return 0;
    }
  }

  private final Budget budget;
  private final Progress progress;
  private final Duration betweenSaves;
  private final double began;
  private double saved;

  /** Starts the clock, at the seconds that an interrupted run had spent. */
  public Descent(Budget budget, double seconds, Progress progress, Duration betweenSaves) {
    this.budget = budget;
    this.progress = progress;
    this.betweenSaves = betweenSaves;
    this.began = System.nanoTime() / 1e9 - seconds;
    this.saved = seconds;
  }

  /**
   * Takes a stage on from where it is, for one update at least, and returns its whole curve.
   *
   * @param before the updates of earlier stages
   * @param share turns the share spent of the whole budget into that of the stage's own
   * @param save is given the curve and the seconds spent, whenever a checkpoint is due
   */
  public LossCurve run(
      Stage stage,
      int before,
      DoubleUnaryOperator share,
      LossCurve curve,
      ObjDoubleConsumer<LossCurve> save) {
    double spent = share.applyAsDouble(spent(before + stage.updates()));
    do {
      double earlier = spent < 1 ? spent : 0.99;
      double loss = stage.update(earlier);
      if (Double.isNaN(loss)) {
        break;
      }
      spent = share.applyAsDouble(spent(before + stage.updates()));
      if (budget.minutes() > 0
          && stage.updates() > 1
          && spent + stage.reserve() * (spent - earlier) >= 1) {
        spent = 1;
      }
      curve = curve.plus(stage.updates(), loss, spent);
      if (spent < 1 && seconds() - saved >= betweenSaves.toMillis() / 1000.0) {
        saved = seconds();
        save.accept(curve, saved);
      }
    } while (spent < 1);
    return curve;
  }

  private double seconds() {
    return System.nanoTime() / 1e9 - began;
  }

  /** The share of the budget that is spent after this many updates. Before the first, none is. */
  private double spent(int updates) {
    double allowed = 60 * budget.minutes();
    long total = allowed > 0 ? (long) Math.ceil(allowed) : budget.updates();
    double spent = allowed > 0 && updates > 0 ? seconds() / allowed : updates / (double) total;
    progress.advance("training", (long) (Math.min(1, spent) * total), total);
    return spent;
  }
}
