package org.latdiff.spark.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.util.SerializableConfiguration;
import org.latdiff.BadInputException;
import org.latdiff.cli.internal.Cluster;
import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.ScanPoint;
import org.latdiff.cli.internal.Work;

/** A running Spark application. */
final class SparkCluster implements Cluster {
  private final Tasks tasks;
  private final Broadcast<SerializableConfiguration> hadoop;

  SparkCluster(JavaSparkContext context, Console console) {
    this.tasks = new Tasks(context, console);
    this.hadoop = context.broadcast(new SerializableConfiguration(context.hadoopConfiguration()));
  }

  @Override
  public Delivery deliver(Work work, String output, boolean keepParts) {
    try {
      return new EnsembleParts(Place.of(output, hadoop), work, tasks).deliver(keepParts);
    } catch (IOException e) {
      throw failure(output, e);
    }
  }

  @Override
  public List<String> scan(List<ScanPoint> points, String output) {
    if (tasks.context().getConf().getBoolean("spark.speculation", false)) {
      throw new BadInputException(
          "two attempts at one point of a scan would meet in its directory; give --spark-conf"
              + " spark.speculation=false");
    }
    Place directory = Place.of(output, hadoop);
    try {
      return tasks.run("scanning", points, point -> ScanTask.run(point, directory));
    } catch (IOException e) {
      throw failure(output, e);
    }
  }

  @Override
  public void write(String file, String text) {
    try {
      Place.of(file, hadoop).write(text);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  private static UncheckedIOException failure(String output, IOException e) {
    return new UncheckedIOException(
        "cannot finish "
            + output
            + ": "
            + String.valueOf(e.getMessage()).lines().findFirst().orElse("")
            + "; mend that and give the same command again",
        e);
  }

  @Override
  public void close() {
    tasks.context().stop();
  }
}
