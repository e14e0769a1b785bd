package org.latdiff.ensemble.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.latdiff.Checks;
import org.latdiff.theory.Observable;
import org.latdiff.theory.Toy;
import org.latdiff.util.internal.Rng;
import org.latdiff.util.internal.Spool;

class MeasuredTableTest {
  @Test
  void aSpoolTooLargeForTheHeapMakesEachBlockOnce() {
    AtomicInteger made = new AtomicInteger();
    try (Spool spool = new Spool(1e15)) {
      for (int pass = 0; pass < 3; pass++) {
        for (int number = 0; number < 4; number++) {
          double[] expected = Checks.gaussians(1000, Rng.of(1, "block", number));
          double[] block =
              spool.block(
                  number,
                  1000,
                  () -> {
                    made.incrementAndGet();
                    return expected.clone();
                  });
          assertThat(block).isEqualTo(expected);
        }
      }
    }
    assertThat(made).hasValue(4);
  }

  @Test
  void everyReaderGetsEachRowInOrderFromOneMeasurement() {
    int size = 100_001;
    AtomicInteger calls = new AtomicInteger();
    Observable value =
        Observable.mean(
            "value",
            (theory, field) -> {
              calls.incrementAndGet();
              return field[0];
            });
    Provenance made = new Provenance(new Provenance.Imported(1, ""), 0, List.of(size), List.of());
    StoredEnsemble ramp =
        new StoredEnsemble(Toy.of(1, 0), size, made) {
          @Override
          public float[] storedField(int index) {
            return new float[] {index};
          }
        };
    try (MeasuredTable table = new MeasuredTable(ramp, List.of(value), List.of(), 2)) {
      for (int pass = 0; pass < 2; pass++) {
        assertThat(table.history().column(0))
            .isEqualTo(IntStream.range(0, size).asDoubleStream().toArray());
      }
    }
    assertThat(calls).hasValue(size);
  }
}
