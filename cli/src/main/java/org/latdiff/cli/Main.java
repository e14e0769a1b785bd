package org.latdiff.cli;

import java.util.Optional;
import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.Latdiff;

/** The entry point of the command line, and the class to give to spark-submit. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with its status. */
  public static void main(String[] args) {
    // A job must not outlive a notebook that was killed. Its work is saved as it goes, and resumes.
    Optional.ofNullable(Long.getLong("latdiff.parent"))
        .flatMap(ProcessHandle::of)
        .ifPresent(Main::endWith);
    if (System.getProperty("latdiff.stderr") != null) {
      // The launcher's filter takes an end without these words for a kill.
      Runtime.getRuntime()
          .addShutdownHook(new Thread(() -> System.err.println("latdiff has ended")));
    }
    int status = Latdiff.execute(Console.ofProcess(), args);
    // In YARN's cluster mode a job has succeeded only if main returns.
    if (status != 0 || System.getProperty("spark.master") == null) {
      System.exit(status);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  private static void endWith(ProcessHandle parent) {
    parent.onExit().thenRun(() -> System.exit(1));
  }
}
