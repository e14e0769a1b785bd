package org.latdiff.spark.internal;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.stream.IntStream;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaFutureAction;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.LongAccumulator;
import org.apache.spark.util.SerializableConfiguration;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.NumericalException;
import org.latdiff.Warning;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;

/** A Spark application, which starts when it is needed and runs one task for each part. */
final class SparkCluster implements Cluster {
  private static final long POLL_MILLISECONDS = 100;
  private static final long QUIET_POLLS = 300;

  private final SparkConf settings;
  private final Listener listener;
  private @Nullable JavaSparkContext running;

  SparkCluster(SparkConf settings, Listener listener) {
    this.settings = settings;
    this.listener = listener;
  }

  private JavaSparkContext context() {
    try {
      running = running == null ? new JavaSparkContext(settings) : running;
      return running;
    } catch (Exception e) {
      // Scala throws checked exceptions without declaring them.
      throw new BadInputException(
          "Spark cannot start on "
              + settings.get("spark.master")
              + " ("
              + summary(e)
              + "); check the master and each --spark-conf",
          e);
    }
  }

  @Override
  public Location locate(String pathOrUri) {
    return HadoopLocation.of(
        pathOrUri, new SerializableConfiguration(context().hadoopConfiguration()));
  }

  @Override
  public int cores() {
    return context().defaultParallelism();
  }

  @Override
  public List<String> share(String task, int count, Parts parts, boolean mayOverlap)
      throws IOException {
    if (!mayOverlap && settings.getBoolean("spark.speculation", false)) {
      throw new BadInputException(
          "two attempts at one part would meet in its directory; give --spark-conf"
              + " spark.speculation=false");
    }
    Broadcast<Parts> shared = context().broadcast(parts);
    LongAccumulator done = context().sc().longAccumulator();
    JavaFutureAction<List<String>> job =
        context()
            .parallelize(IntStream.range(0, count).boxed().toList(), count)
            .map(
                index -> {
                  String receipt = shared.value().run(index);
                  done.add(1);
                  return receipt;
                })
            .collectAsync();
    try {
      List<String> receipts =
          List.copyOf(
              await(job, () -> listener.advance(task, Math.min(done.sum(), count - 1), count)));
      listener.advance(task, count, count);
      return receipts;
    } finally {
      // A speculative attempt may still be writing, and only the end of the application stops it.
      close();
    }
  }

  private List<String> await(JavaFutureAction<List<String>> job, Runnable show) throws IOException {
    try {
      for (long poll = 0; !job.isDone(); poll++) {
        show.run();
        if (poll == QUIET_POLLS
            && !context().isLocal()
            && context().statusTracker().getExecutorInfos().length < 2) {
          listener.warn(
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

  @Override
  public void close() {
    if (running != null) {
      running.stop();
      running = null;
    }
  }
}
