package org.latdiff.cli.internal;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.latdiff.BadInputException;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Where the output of a job goes, and whether Apache Spark makes it. */
final class Destination {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "DIR",
      description = "Directory for the output; with --spark, any Hadoop URI.")
  private String output = "";

  @Option(
      names = "--spark",
      paramLabel = "MASTER",
      description = "Run on Spark: local[2], spark://host:7077, or 'submit' under spark-submit.")
  private @Nullable String master;

  @Option(
      names = "--spark-conf",
      paramLabel = "KEY=VALUE",
      description = "A Spark property; may be repeated.")
  private List<String> pairs = List.of();

  /** As in hdfs:///x or file:/x. One letter before the colon is a drive. */
  static boolean isUri(String text) {
    return text.matches("\\w[\\w+.-]+:/.*");
  }

  /** A path that a command was given. Read as one, a URI would make a directory of its scheme. */
  static Path path(String text) {
    if (isUri(text)) {
      throw new TypeConversionException("'" + text + "' is a URI, and this needs a plain path");
    }
    return Path.of(text);
  }

  private Map<String, String> properties() {
    Map<String, String> properties = new LinkedHashMap<>();
    for (String pair : pairs) {
      String[] sides = pair.split("=", 2);
      if (sides.length < 2) {
        throw new BadInputException("cannot read --spark-conf " + pair + "; give KEY=VALUE");
      }
      if (properties.put(sides[0], sides[1]) != null) {
        throw new BadInputException(sides[0] + " is given twice; give it once");
      }
    }
    return properties;
  }

  /** Does the job in one of its two ways. */
  void deliver(Listener listener, Consumer<Path> here, BiConsumer<Cluster, String> there) {
    Map<String, String> properties = properties();
    if (master != null) {
      Cluster.Connector connector =
          ServiceLoader.load(Cluster.Connector.class)
              .findFirst()
              .orElseThrow(
                  () ->
                      new BadInputException(
                          "this build has no Spark; use ./latdiff in a checkout, or give"
                              + " latdiff-spark.jar to spark-submit"));
      try (Cluster cluster = connector.connect(master, properties, listener)) {
        there.accept(cluster, output);
      }
    } else if (!properties.isEmpty()) {
      throw new BadInputException(
          "spark-conf is a setting of --spark; choose that, or leave spark-conf out");
    } else if (output.isEmpty() || isUri(output)) {
      throw new BadInputException(
          "cannot write to '" + output + "'; give -o a directory, or use --spark for a URI");
    } else {
      here.accept(Path.of(output));
    }
  }
}
