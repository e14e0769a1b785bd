package org.latdiff.network.internal.descent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.junit.jupiter.api.Test;
import org.latdiff.NumericalException;
import org.latdiff.Progress;
import org.latdiff.network.internal.layers.Parameters;

class DescentTest {
  private static final int UPDATES = 400;

  /** Σ (w − i)² over the weights w_i. */
  private static double bowl(int update, float[] weights, float[] gradient) {
    double loss = 0;
    for (int i = 0; i < weights.length; i++) {
      gradient[i] = 2 * (weights[i] - i);
      loss += gradient[i] * gradient[i] / 4;
    }
    return loss;
  }

  private static LossCurve run(
      Adam adam, double rate, LossCurve curve, ObjDoubleConsumer<LossCurve> save) {
    Soap none = new Soap(new Parameters(false), new float[0]);
    return new Descent(new Descent.Budget(UPDATES, 0), 0, Progress.SILENT, Duration.ZERO)
        .run(
            new GradientDescent(DescentTest::bowl, adam, none, rate, false),
            0,
            spent -> spent,
            curve,
            save);
  }

  @Test
  void itSpendsItsBudgetAndFindsTheMinimum() {
    Adam adam = Adam.from(new float[3]);
    LossCurve curve = run(adam, 0.1, LossCurve.EMPTY, (now, seconds) -> {});
    assertThat(adam.updates()).isEqualTo(UPDATES);
    assertThat(adam.values()).containsExactly(new float[] {0, 1, 2}, within(1e-3f));
    assertThat(curve.points()).hasSize(100);
    assertThat(curve.doubt()).isEmpty();
  }

  @Test
  void everyCheckpointLeadsToTheSameEnd() {
    record Saved(Adam adam, LossCurve curve) {}
    Adam adam = Adam.from(new float[3]);
    List<Saved> saved = new ArrayList<>();
    // So low a rate ends far from the minimum, where a wrong step would still show.
    LossCurve whole =
        run(
            adam,
            1e-3,
            LossCurve.EMPTY,
            (now, seconds) ->
                saved.add(
                    new Saved(
                        new Adam(
                            adam.values().clone(),
                            adam.means().clone(),
                            adam.squares().clone(),
                            adam.updates()),
                        now)));
    assertThat(saved).hasSize(UPDATES - 1);
    for (Saved from : saved) {
      assertThat(run(from.adam(), 1e-3, from.curve(), (now, seconds) -> {})).isEqualTo(whole);
      assertThat(from.adam().values()).isEqualTo(adam.values());
    }
  }

  @Test
  void aLossThatBlowsUpStopsIt() {
    assertThatThrownBy(() -> run(Adam.from(new float[3]), 1e12, LossCurve.EMPTY, (now, s) -> {}))
        .isInstanceOf(NumericalException.class)
        .hasMessageContaining("`learning-rate`");
  }
}
