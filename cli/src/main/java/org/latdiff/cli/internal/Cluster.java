package org.latdiff.cli.internal;

import java.util.List;
import java.util.Map;
import org.latdiff.ensemble.internal.Provenance;

/**
 * Other machines that can do latdiff's work. The Spark module supplies it, so that only its users
 * load Spark.
 */
public interface Cluster extends AutoCloseable {
  /** The service that makes one. */
  interface Connector {
    /** Starts it, or refuses the master or the properties. */
    Cluster connect(String master, Map<String, String> properties, Console console);
  }

  /** Whether an ensemble had to be made, and how it was. */
  record Delivery(boolean made, Provenance provenance) {}

  /** Makes an ensemble at a path or a URI, unless it is there already. */
  Delivery deliver(Work work, String output, boolean keepParts);

  /** Runs each point of a scan as a task, into a directory of its name, and returns its results. */
  List<String> scan(List<ScanPoint> points, String output);

  /** Writes a small file at a path or a URI. */
  void write(String file, String text);

  @Override
  void close();
}
