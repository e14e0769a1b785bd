package org.latdiff.spark.internal;

import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.latdiff.BadInputException;
import org.latdiff.workflow.Cluster;
import org.latdiff.workflow.Listener;

/** Starts Spark with latdiff's defaults, under whatever the user has set. */
public final class SparkConnector implements Cluster.Connector {
  private static final String SUBMIT = "submit";
  private static final String LOOPBACK = "127.0.0.1";
  private static final String DRIVER_HOST = "spark.driver.host";
  private static final String EXECUTOR_OPTIONS = "spark.executor.extraJavaOptions";
  private static final String LOG_SETTINGS = "log4j2.configurationFile";

  /** For the service loader. */
  public SparkConnector() {}

  @Override
  public Cluster connect(String master, Map<String, String> properties, Listener listener) {
    if (!master.equals(SUBMIT) && System.getProperty(LOG_SETTINGS) == null) {
      System.setProperty(
          LOG_SETTINGS, String.valueOf(SparkConnector.class.getResource("log4j2.properties")));
    }
    return new SparkCluster(settings(master, properties), listener);
  }

  static SparkConf settings(String master, Map<String, String> properties) {
    SparkConf settings = new SparkConf().setIfMissing("spark.app.name", "latdiff");
    properties.forEach(settings::set);
    boolean submitted = master.equals(SUBMIT);
    if (!submitted) {
      if (!properties.getOrDefault("spark.master", master).equals(master)) {
        throw new BadInputException("spark.master is given twice; give it once, with --spark");
      }
      settings.setMaster(master);
    }
    if (!settings.get("spark.master", "").matches(submitted ? ".+" : "local(\\[.+])?|spark://.+")) {
      throw new BadInputException(
          "cannot use the master '"
              + master
              + "'; give local[N] or spark://HOST:PORT, or run under spark-submit with --spark"
              + " submit");
    }
    boolean nearby =
        settings
            .get("spark.master")
            .matches("local.*|spark://(localhost|127\\.[\\d.]+|\\[::1]):\\d+");
    if (nearby) {
      settings.setIfMissing(DRIVER_HOST, LOOPBACK);
    } else if (!submitted && !settings.contains(DRIVER_HOST)) {
      throw new BadInputException(
          "executors of "
              + master
              + " cannot reach a driver on loopback; give this machine's address with --spark-conf "
              + DRIVER_HOST
              + "=ADDRESS");
    }
    if (!submitted) {
      settings.set(
          "spark.jars",
          Stream.concat(Stream.of(settings.get("spark.jars", "")), jars())
              .filter(jar -> !jar.isEmpty())
              .collect(Collectors.joining(",")));
    }
    return settings
        .setIfMissing("spark.ui.enabled", "false")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .set(
            EXECUTOR_OPTIONS,
            ("--add-modules=jdk.incubator.vector -XX:ObjectAlignmentInBytes=64 "
                    + settings.get(EXECUTOR_OPTIONS, ""))
                .strip());
  }

  /** Ours, and those that hold the user's theories. */
  private static Stream<String> jars() {
    String own =
        SparkConnector.class.getProtectionDomain().getCodeSource().getLocation().toString();
    Stream<String> users =
        Arrays.stream(
                Objects.requireNonNullElse(System.getenv("LATDIFF_CLASSPATH"), "")
                    .split(File.pathSeparator, -1))
            .map(entry -> Path.of(entry).toUri().toString());
    return Stream.concat(Stream.of(own), users).filter(jar -> jar.endsWith(".jar"));
  }
}
