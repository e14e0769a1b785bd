package org.latdiff.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;

class ProgressTest {
  private final StringWriter err = new StringWriter();

  @Test
  void aLogGetsAFewPlainLinesWithTheTimeLeft() {
    AtomicLong seconds = new AtomicLong();
    ProgressLines lines =
        new ProgressLines(new PrintWriter(err, true), () -> seconds.get() * 1_000_000_000L);
    // Resumed half-way, at one unit a second.
    for (long done = 100; done <= 200; done++) {
      lines.advance("training", done, 200);
      seconds.incrementAndGet();
    }
    assertThat(err.toString().lines())
        .startsWith("training: 52% after 0:00:05, about 0:01:35 left")
        .endsWith("training: done in 0:01:40")
        .hasSizeLessThan(12);
  }

  @Test
  void aTerminalGetsABarThatEndsItsLine() {
    ProgressBars bars = new ProgressBars(new PrintWriter(err, true), 80);
    bars.advance("sampling", 0, 10);
    bars.advance("sampling", 10, 10);
    assertThat(err.toString()).startsWith("\rsampling").contains("100%", "10/10").endsWith("\n");
  }
}
