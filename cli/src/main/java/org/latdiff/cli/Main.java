package org.latdiff.cli;

import org.latdiff.cli.internal.Console;
import org.latdiff.cli.internal.Latdiff;

/** The entry point of the command line, and the class to give to spark-submit. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with its status. */
  public static void main(String[] args) {
    int status = Latdiff.execute(Console.ofProcess(), args);
    // In YARN's cluster mode a job has succeeded only if main returns.
    if (status != 0 || System.getProperty("spark.master") == null) {
      System.exit(status);
    }
  }
}
