package org.latdiff.cli.internal;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.internal.util.Require;
import picocli.CommandLine.Option;

/** The flags that send work to Apache Spark. */
final class SparkOptions {
  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description = "Run on Spark: local[2], spark://host:7077, or 'submit' under spark-submit.")
  private @Nullable String master;

  @Option(
      names = "--spark-conf",
      paramLabel = "KEY=VALUE",
      description = "A Spark property; may be repeated.")
  private Map<String, String> properties = new LinkedHashMap<>();

  boolean isChosen() {
    Require.absentUnless(
        master != null, properties.isEmpty() ? null : properties, "spark-conf", "--spark");
    return master != null;
  }

  Cluster connect(Console console) {
    Cluster.Connector connector =
        ServiceLoader.load(Cluster.Connector.class)
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "this build has no Spark; use ./latdiff in a checkout, or give"
                            + " latdiff-spark.jar to spark-submit"));
    return connector.connect(Objects.requireNonNull(master), properties, console);
  }
}
