package org.latdiff.workflow;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;

/** Other machines that can share out the parts of a job. latdiff-spark supplies one. */
public interface Cluster extends AutoCloseable {
  /** The service that makes a cluster, which {@link ServiceLoader} finds. */
  interface Connector {
    /**
     * Refuses the master or the properties, or returns a cluster that starts when it is first used.
     */
    Cluster connect(String master, Map<String, String> properties, Listener listener);
  }

  /** Numbered parts of a job, which can travel to another machine. */
  interface Parts extends Serializable {
    /** Does one part on the calling thread, and returns its receipt. */
    String run(int index) throws IOException;
  }

  /** A file or a directory that every machine reaches. It prints as messages should name it. */
  interface Location extends Serializable {
    /** An entry of this directory. */
    Location resolve(String name);

    /** The same as a path, if this machine's own file system holds it. */
    Optional<Path> local();

    /** The names in this directory, sorted; none if it does not exist. */
    List<String> names() throws IOException;

    /** The contents of this file. */
    InputStream open() throws IOException;

    /** A new file, in a directory that is made if need be. */
    OutputStream create() throws IOException;

    /** Gives this file another name in one step. If that is taken, either file may remain there. */
    void renameTo(Location target) throws IOException;

    /** Deletes it with all that it holds, if it exists. */
    void delete() throws IOException;
  }

  /** The place that a path or a URI names, or a refusal. */
  Location locate(String pathOrUri);

  /** How many parts it can run at once. */
  int cores();

  /**
   * Runs parts 0 … count − 1, and returns their receipts in order once no attempt is still running.
   *
   * @param task what a progress report calls the work
   * @param mayOverlap whether two attempts at one part may run at once
   */
  List<String> share(String task, int count, Parts parts, boolean mayOverlap) throws IOException;

  @Override
  void close();
}
