package org.latdiff.spark.internal;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.util.LongAccumulator;
import org.latdiff.BadInputException;
import org.latdiff.NumericalException;
import org.latdiff.Warning;
import org.latdiff.cli.internal.Console;
import org.latdiff.internal.kernel.Kernels;

/** Runs one task for each input, shows their progress, and turns a failure into one line. */
record Tasks(JavaSparkContext context, Console console) {
  private static final long POLL_MILLISECONDS = 100;
  private static final long QUIET_POLLS = 300;

  /** What a task returns to the driver, with the engine that it ran on if that was the slow one. */
  private record Receipt(String result, String slowEngine) implements Serializable {}

  <T> List<String> run(String name, List<T> inputs, Function<T, String> task) throws IOException {
    LongAccumulator done = context.sc().longAccumulator();
    JavaFutureAction<List<Receipt>> job =
        context
            .parallelize(new ArrayList<>(inputs), inputs.size())
            .map(
                input -> {
                  String result = task.call(input);
                  done.add(1);
                  return new Receipt(
                      result, Kernels.isVectorised() ? "" : Kernels.KERNEL.description());
                })
            .collectAsync();
    List<Receipt> receipts =
        await(
            job,
            () ->
                console
                    .progress()
                    .advance(name, Math.min(done.sum(), inputs.size() - 1), inputs.size()));
    console.progress().advance(name, inputs.size(), inputs.size());
    receipts.stream()
        .map(Receipt::slowEngine)
        .filter(engine -> !engine.isEmpty())
        .distinct()
        .forEach(
            engine ->
                console.warn(
                    Warning.note(
                        "slow-engine",
                        "an executor ran without the vector path, and many times slower than it"
                            + " could: "
                            + engine)));
    return receipts.stream().map(Receipt::result).toList();
  }

  private List<Receipt> await(JavaFutureAction<List<Receipt>> job, Runnable show)
      throws IOException {
    try {
      for (long poll = 0; !job.isDone(); poll++) {
        show.run();
        if (poll == QUIET_POLLS
            && !context.isLocal()
            && context.statusTracker().getExecutorInfos().length < 2) {
          console.warn(
              Warning.note(
                  "no-executor",
                  "no executor has joined yet; check that the master has workers with free cores"
                      + " and memory"));
        }
        Thread.sleep(POLL_MILLISECONDS);
      }
      return job.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IOException("interrupted", e);
    } catch (ExecutionException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (cause instanceof BadInputException || cause instanceof NumericalException) {
          throw (RuntimeException) cause;
        }
      }
      throw new IOException("Spark gave up: " + summary(e), e);
    }
  }

  /** The first line of the deepest cause. */
  static String summary(Throwable failure) {
    Throwable cause = failure.getCause();
    return cause != null
        ? summary(cause)
        : Objects.requireNonNullElse(failure.getMessage(), failure.toString())
            .lines()
            .findFirst()
            .orElse("");
  }
}
