package org.latdiff.cli.internal;

import java.io.PrintWriter;
import java.time.Duration;
import java.util.Locale;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** For a terminal: one bar for each task, with the time spent and the time left. */
final class ProgressBars implements ProgressDisplay {
  private static final int WIDEST = 100;

  private final PrintWriter err;
  private final int columns;
  private @Nullable ProgressBar bar;

  ProgressBars(PrintWriter err, int columns) {
    this.err = err;
    this.columns = Math.min(WIDEST, columns - 1);
  }

  @Override
  public void advance(String task, long done, long total) {
    if (bar == null) {
      bar =
          new ProgressBarBuilder()
              .setTaskName(String.format(Locale.ROOT, "%-19s", task))
              .setInitialMax(total)
              .startsFrom(done, Duration.ZERO)
              .setStyle(ProgressBarStyle.ASCII)
              .setUpdateIntervalMillis(250)
              .continuousUpdate()
              .setConsumer(new DelegatingProgressBarConsumer(this::draw, columns))
              .build();
    }
    bar.stepTo(done);
    if (done == total) {
      stop();
    }
  }

  private void draw(String line) {
    err.print("\r" + line);
    err.flush();
  }

  @Override
  public void stop() {
    if (bar != null) {
      bar.close();
      bar = null;
      err.println();
    }
  }
}
